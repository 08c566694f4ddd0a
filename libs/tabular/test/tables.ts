import { on } from 'node:events';
import { text as textOf } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { crc32, deflateRawSync } from 'node:zlib';
import yauzl from 'yauzl';
import { openTables } from '#tabular';

export const limits = { maxBytes: 2 ** 21, maxUnpackedBytes: 2 ** 22, maxLines: 5000 };
export const spec = { columns: { name: ['name'], value: ['value'] }, required: ['name', 'value'], limits };

/** Each row as its line and its cells. */
export async function read(content, more = {}) {
  const [table] = await openTables(Buffer.from(content), { ...spec, ...more });
  const rows = [];
  for await (const batch of table.rows()) rows.push(...batch.map(({ line, cells }) => [line, ...cells]));
  return rows;
}

/** A ZIP archive by hand, so that a test can write what no spreadsheet would. */
export function zip(parts, declaredSizes = {}) {
  const local = [];
  const central = [];
  for (const [name, text] of Object.entries(parts)) {
    const data = deflateRawSync(text);
    const fields = Buffer.alloc(26);
    fields.writeUInt16LE(8, 4);
    fields.writeUInt32LE(crc32(text), 10);
    fields.writeUInt32LE(data.length, 14);
    fields.writeUInt32LE(declaredSizes[name] ?? Buffer.byteLength(text), 18);
    fields.writeUInt16LE(name.length, 22);
    const place = Buffer.alloc(14);
    place.writeUInt32LE(Buffer.concat(local).length, 10);
    local.push(Buffer.from('PK\x03\x04'), fields, Buffer.from(name), data);
    central.push(Buffer.from('PK\x01\x02\0\0'), fields, place, Buffer.from(name));
  }
  const end = Buffer.concat([Buffer.from('PK\x05\x06')], 22);
  end.writeUInt16LE(Object.keys(parts).length, 10);
  end.writeUInt32LE(Buffer.concat(central).length, 12);
  end.writeUInt32LE(Buffer.concat(local).length, 16);
  return Buffer.concat([...local, ...central, end]);
}

/** What `zip` takes. */
export async function partsOf(bytes) {
  const archive = await promisify(yauzl.fromBuffer)(bytes);
  const parts = {};
  for await (const [entry] of on(archive, 'entry', { close: ['end'] }))
    parts[entry.fileName] = await textOf(await promisify(archive.openReadStream).call(archive, entry));
  return parts;
}

/** A workbook with a header, and `rows` as the XML below it. */
export function workbook(rows, declaredSizes = {}, secondText = '') {
  const relation = (type, target) => `<Relationship Id="${type}" Type="t/${type}" Target="${target}"/>`;
  const header = '<row><c t="s"><v>0</v></c><c t="inlineStr"><is><t>value</t></is></c></row>';
  const parts = {
    '_rels/.rels': `<R>${relation('officeDocument', 'xl/book.xml')}</R>`,
    'xl/_rels/book.xml.rels': `<R>${relation('worksheet', '/xl/one.xml')}${relation('sharedStrings', 's.xml')}</R>`,
    'xl/book.xml': '<x:workbook><x:sheet name="One" r:id="worksheet"/></x:workbook>',
    'xl/one.xml': `<worksheet><sheetData>${header}${rows}</sheetData></worksheet>`,
    'xl/s.xml': `<sst><si><r><t>na</t></r><r><t>me</t></r><rPh><t>phonetic</t></rPh></si><si><t>${secondText}</t></si></sst>`,
  };
  return zip(parts, declaredSizes);
}
