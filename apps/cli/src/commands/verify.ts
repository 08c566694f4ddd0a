import type { Command } from 'commander';
import { InputError } from '#errors';
import type { Verification } from '#report';
import { MIB, readInput } from '../files';
import { answerNo, columns, jsonOption, type OutputOptions, print } from '../output';

export function verifyCommand(program: Command): void {
  program
    .command('verify')
    .description("check a report's signature, offline")
    .argument('<file>', 'a report, PDF or JSON')
    .option(
      '--trust <certificate>',
      "the organiser's certificate, PEM or DER; may be repeated",
      (path: string, earlier: string[] = []) => [...earlier, path],
    )
    .addOption(jsonOption())
    .action(async (file: string, options: OutputOptions & { trust?: string[] }) => {
      const { MAX_REPORT_BYTES, readCertificates, verifyReport } = await import('#report');
      const trusted: Buffer[] = [];
      for (const path of options.trust ?? []) {
        const bytes = await readInput(path, MIB);
        await naming(path, () => readCertificates(bytes));
        trusted.push(bytes);
      }
      const report = await readInput(file, MAX_REPORT_BYTES);
      const result = await naming(file, () => verifyReport(report, trusted));
      print(options, result, forPeople);
      if (!result.valid || (options.trust && !result.trusted)) answerNo();
    });
}

async function naming<T>(path: string, read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}

function forPeople({ trusted, reason, certificate, signedAt, report }: Verification): string {
  if (!certificate || !report) return `NOT VALID. ${reason}`;
  const facts = [
    ['Report', `${report.title} (revision ${report.revision})`],
    ['Hash', report.hash],
    ...(report.replaces ? [['Replaces', report.replaces]] : []),
    [trusted ? 'Signer' : 'Claims to be', certificate.name],
    ['Fingerprint', certificate.fingerprint],
    ['Signed', signedAt ?? ''],
  ];
  return [
    `${trusted ? 'VALID AND TRUSTED' : 'INTACT, NOT TRUSTED'}. ${reason}`,
    columns(facts),
    "Whether it has since been replaced or revoked, only the organiser's service can tell.",
  ].join('\n\n');
}
