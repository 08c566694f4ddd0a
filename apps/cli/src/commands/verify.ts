import type { Command } from 'commander';
import { InputError } from '#errors';
import type { Verification } from '#report';
import { MIB, readInput } from '../files';
import { answerNo, columns, jsonOption, type OutputOptions, print } from '../output';

interface VerifyOptions extends OutputOptions {
  trust?: string[];
  trustTime?: string[];
}

const repeated = (path: string, earlier: string[] = []): string[] => [...earlier, path];

export function verifyCommand(program: Command): void {
  program
    .command('verify')
    .description("check a report's signature, offline")
    .argument('<file>', 'a report, PDF or JSON')
    .option('--trust <certificate>', "the organiser's certificate, PEM or DER; may be repeated", repeated)
    .option(
      '--trust-time <certificate>',
      'require a time stamp of the authority with this certificate or root; may be repeated',
      repeated,
    )
    .addOption(jsonOption())
    .action(async (file: string, options: VerifyOptions) => {
      const { MAX_REPORT_BYTES, verifyReport } = await import('#report');
      const signers = await certificatesIn(options.trust);
      const authorities = await certificatesIn(options.trustTime);
      const report = await readInput(file, MAX_REPORT_BYTES);
      const result = await naming(file, () => verifyReport(report, signers, authorities));
      const lacksStamp = options.trustTime !== undefined && !result.timeStamp?.trusted;
      print(options, result, () => forPeople(result, lacksStamp));
      if (!result.valid || (options.trust && !result.trusted) || lacksStamp) answerNo();
    });
}

async function certificatesIn(paths: readonly string[] = []): Promise<Buffer[]> {
  const { readCertificates } = await import('#report');
  const files: Buffer[] = [];
  for (const path of paths) {
    const bytes = await readInput(path, MIB);
    await naming(path, () => readCertificates(bytes));
    files.push(bytes);
  }
  return files;
}

async function naming<T>(path: string, read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}

function headline({ trusted, expired, timeStamp }: Verification, lacksStamp: boolean): string {
  if (!trusted) return 'INTACT, NOT TRUSTED';
  if (expired && !timeStamp?.trusted) return 'INTACT, CERTIFICATE EXPIRED';
  return lacksStamp ? 'INTACT, NO TRUSTED TIME STAMP' : 'VALID AND TRUSTED';
}

function forPeople(result: Verification, lacksStamp: boolean): string {
  const { trusted, reason, certificate, signedAt, report, expired, timeStamp, timeNote } = result;
  if (!certificate || !report) return `NOT VALID. ${reason}`;
  const validity = `${certificate.notBefore.slice(0, 10)} to ${certificate.notAfter.slice(0, 10)}`;
  const facts = [
    ['Report', `${report.title} (revision ${report.revision})`],
    ['Hash', report.hash],
    ...(report.replaces ? [['Replaces', report.replaces]] : []),
    [trusted ? 'Signer' : 'Claims to be', certificate.name],
    ['Fingerprint', certificate.fingerprint],
    ['Certificate', expired ? `${validity}, expired` : validity],
    ['Signed', `${signedAt}, by the signer's clock`],
    ...(timeStamp
      ? [
          [
            timeStamp.trusted ? 'Time stamp' : 'Claimed stamp',
            `${timeStamp.at}, by ${timeStamp.authority.name}`,
          ],
          ['Its fingerprint', timeStamp.authority.fingerprint],
        ]
      : []),
  ];
  return [
    `${headline(result, lacksStamp)}. ${reason}`,
    columns(facts),
    // The reason has it already where the certificate has expired.
    ...(expired ? [] : [timeNote]),
    "Whether it has since been replaced or revoked, only the organiser's service can tell.",
  ].join('\n\n');
}
