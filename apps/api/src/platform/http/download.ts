import { Readable } from 'node:stream';
import { StreamableFile } from '@nestjs/common';
import type { Response } from 'express';
import type { Download } from './route';

const percent = (char: string): string => `%${char.charCodeAt(0).toString(16).toUpperCase()}`;

/** RFC 6266: an ASCII name for any client, and the true one as RFC 8187 encodes it. Browsers disagree on Latin-1. */
function disposition(name: string): string {
  const safe = name.replace(/[/\\]/g, '_').replace(/\p{Surrogate}/gu, '_');
  const ascii = safe.replace(/[^\x20-\x7e]|["%]/gu, '_');
  const exact = encodeURIComponent(safe).replace(/['()*]/g, percent);
  return `attachment; filename="${ascii}"${ascii === safe ? '' : `; filename*=UTF-8''${exact}`}`;
}

export function sendDownload({ name, type, content, size }: Download, response: Response): StreamableFile {
  response.type(type ?? 'application/octet-stream').setHeader('Content-Disposition', disposition(name));
  if (typeof content === 'string') return new StreamableFile(Buffer.from(content));
  if (content instanceof Uint8Array) return new StreamableFile(content);
  const stream = Readable.from(content, { objectMode: false });
  response.once('close', () => stream.destroy());
  // A file that breaks off must not look whole.
  return new StreamableFile(stream, { length: size }).setErrorHandler(() => response.destroy());
}
