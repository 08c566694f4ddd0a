import { type ParseErrorCode, printParseErrorCode, visit } from 'jsonc-parser';
import { InputError, messageOf } from '#errors';
import { quote } from '#tabular';

const MOST_PROBLEMS = 20;
const MAX_DEPTH = 32;

const CAUSES: Record<string, string | undefined> = {
  InvalidSymbol: 'this is no JSON value; a text needs straight double quotation marks',
  PropertyNameExpected:
    'a name in double quotation marks should be here, or the comma before is one too many',
  ValueExpected: 'a value should be here, or the comma before is one too many',
  ColonExpected: 'a colon should be here',
  CommaExpected: 'a comma should come before this',
  CloseBraceExpected: 'a } should be here',
  CloseBracketExpected: 'a ] should be here',
  EndOfFileExpected: 'the file should end here',
  InvalidCommentToken: 'JSON has no comments',
  UnexpectedEndOfString: 'the text is not closed on its line',
  InvalidCharacter: 'a tab in a text is written \\t',
  InvalidEscapeCharacter: 'a backslash in a text is written \\\\',
};

const causeOf = (code: ParseErrorCode): string => CAUSES[printParseErrorCode(code)] ?? 'this is not JSON';

/** JSON.parse does not always say where it stopped, and of two fields with one name it drops the first unseen. */
function check(text: string): void {
  const problems: string[] = [];
  const open: Set<string>[] = [];
  const refusal = (): InputError => new InputError('The file is not valid JSON.', problems);
  function report(line: number, column: number, cause: string, isLast: boolean): void {
    problems.push(`Line ${line + 1}, column ${column + 1}: ${cause}.`);
    if (isLast || problems.length === MOST_PROBLEMS) throw refusal();
  }
  function begin(_at: number, _length: number, line: number, column: number): void {
    if (open.push(new Set()) > MAX_DEPTH) report(line, column, 'it is nested too deeply', true);
  }
  visit(
    text,
    {
      onObjectBegin: begin,
      onArrayBegin: begin,
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty(name, _at, _length, line, column) {
        const names = open[open.length - 1];
        if (names.has(name)) report(line, column, `${quote(name)} is given twice`, false);
        names.add(name);
      },
      // What follows a syntax error is mostly its echo.
      onError: (code, _at, _length, line, column) => report(line, column, causeOf(code), true),
    },
    { disallowComments: true },
  );
  if (problems.length > 0) throw refusal();
}

/** @throws InputError with the line and column of each problem. */
export function parseJson(text: string): unknown {
  check(text);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError('The file is not valid JSON.', [messageOf(error)]);
  }
}
