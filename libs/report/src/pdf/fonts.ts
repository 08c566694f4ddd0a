import type { Font } from 'fontkit';
import type { LineBreaker } from 'linebreak';
import type { TFontDictionary } from 'pdfmake/interfaces';
import { InputError } from '#errors';
import { cutLongWords } from './long-words';

const dejavu = (name: string): string => require.resolve(`dejavu-fonts-ttf/ttf/DejaVu${name}.ttf`);

const PLAIN = /^[\n\x20-\x7e\xa0-\xff]*$/;
/** Invisible characters could hide or reorder what a reader sees. */
const NEVER_DRAWN = /[\p{Cc}\p{Bidi_Control}]/u;

interface Run {
  text: string;
  font?: string;
}

/** pdfmake draws an empty box for a character that its font lacks. This picks another font, or spells it out. */
export class Typesetter {
  /** Characters that no font has. */
  readonly missing = new Set<string>();
  readonly fonts: TFontDictionary;

  private constructor(
    private readonly main: readonly Font[],
    private readonly extra: readonly { path: string; font: Font }[],
    private readonly breaker: typeof LineBreaker,
  ) {
    const [normal, bold] = [dejavu('SansCondensed'), dejavu('SansCondensed-Bold')];
    this.fonts = { Sans: { normal, bold }, Mono: { normal: dejavu('SansMono') } };
    extra.forEach(({ path }, i) => (this.fonts[`Extra${i}`] = { normal: path, bold: path }));
  }

  static async load(extraPaths: readonly string[]): Promise<Typesetter> {
    const { openSync } = await import('fontkit');
    const open = (path: string): Font => {
      try {
        const font = openSync(path) as Font;
        font.hasGlyphForCodePoint(0x41);
        return font;
      } catch {
        throw new InputError(`${path} is not a single TrueType or OpenType font.`);
      }
    };
    const main = ['SansCondensed', 'SansCondensed-Bold'].map((name) => open(dejavu(name)));
    return new Typesetter(
      main,
      extraPaths.map((path) => ({ path, font: open(path) })),
      (await import('linebreak')).LineBreaker,
    );
  }

  /** Rewrites every text in a piece of a document definition. */
  set<T>(node: T): T {
    return this.visit(node) as T;
  }

  private visit(node: unknown): unknown {
    if (typeof node === 'string') {
      const text = this.text(node);
      return typeof text === 'string' ? text : { text };
    }
    if (Array.isArray(node)) return node.map((child) => this.visit(child));
    if (typeof node !== 'object' || node === null) return node;
    const copy: Record<string, unknown> = { ...node };
    for (const key of ['text', 'stack', 'columns', 'ul', 'table', 'body']) {
      const value = copy[key];
      if (typeof value === 'string') copy[key] = this.text(value);
      else if (value !== undefined) copy[key] = this.visit(value);
    }
    return copy;
  }

  private text(text: string): string | Run[] {
    const plain = PLAIN.test(text);
    const pieces = (plain ? [{ text }] : this.runs(text)).flatMap((run) =>
      cutLongWords(run.text, this.breaker).map((part) => ({ ...run, text: part })),
    );
    if (plain && pieces.length === 1) return text;
    // An empty run lets a line break between two others, and puts no character into the page's text.
    return pieces.flatMap((piece, i) => (i === 0 ? [piece] : [{ text: '' }, piece]));
  }

  private runs(text: string): Run[] {
    const runs: Run[] = [];
    for (const char of text.normalize().replace(/\r\n?/g, '\n').replaceAll('\t', ' ')) {
      const next = this.run(char);
      const last = runs.at(-1);
      if (last && last.font === next.font) last.text += next.text;
      else runs.push(next);
    }
    return runs;
  }

  private run(char: string): Run {
    const code = char.codePointAt(0) ?? 0;
    const spelled = { text: `[U+${code.toString(16).toUpperCase().padStart(4, '0')}]`, font: 'Sans' };
    if (char !== '\n' && NEVER_DRAWN.test(char)) return spelled;
    if (char === '\n' || this.main.every((font) => font.hasGlyphForCodePoint(code)))
      return { text: char, font: 'Sans' };
    const index = this.extra.findIndex(({ font }) => font.hasGlyphForCodePoint(code));
    if (index >= 0) return { text: char, font: `Extra${index}` };
    this.missing.add(char);
    return spelled;
  }
}
