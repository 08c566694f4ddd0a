import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '#errors';
import { LINE_ENVIRONMENT, type LineConfig, lineConfig } from './line-config';
import { readSettingFile, secretSetting } from './secret-setting';

const whole = (min: number, max: number): z.ZodCoercedNumber => z.coerce.number().int().min(min).max(max);

const environment = z.object({
  ...LINE_ENVIRONMENT.shape,
  PORT: whole(0, 65_535).default(3000),
  ECALL_HOST: z.string().default('127.0.0.1'),
  ECALL_DATA: z.string().default('data'),
  ECALL_DATABASE_DISK: z.string().optional(),
  ECALL_POSTGRES_BIN: z.string().optional(),
  ECALL_PUBLIC_URL: z.url({ protocol: /^https?$/, error: 'must be an http:// or https:// URL' }).optional(),
  ECALL_TRUST_PROXY: whole(0, 10).default(0),
  ECALL_THREADS: whole(1, 256).optional(),
  ECALL_REQUESTS_PER_MINUTE: whole(100, 1e9).default(10_000),
  ECALL_LOCK_SECONDS: whole(1, 50).optional(),
  ECALL_LOG_LEVEL: z.enum(['silent', 'error', 'warn', 'info', 'debug']).default('info'),
  ECALL_MAIL_FROM: z.string().optional(),
  ECALL_TSA_URL: z.url({ protocol: /^https?$/, error: 'must be an http:// or https:// URL' }).optional(),
  ECALL_TSA_CERTIFICATES: z.string().optional(),
  DATABASE_URL: z.url({ protocol: /^postgres(ql)?$/, error: 'must be a postgresql:// URL' }).optional(),
  SMTP_URL: z.url({ protocol: /^smtps?$/, error: 'must be an smtp:// or smtps:// URL' }).optional(),
});

/** A class, so that Nest can inject it. */
export abstract class Config {
  abstract port: number;
  abstract host: string;
  abstract dataDir: string;
  /** Absent for the embedded server, until it has started. */
  abstract databaseUrl?: string;
  /** A folder on the disk that the database is on, whose free space is watched. The embedded server sets it. */
  abstract databaseDisk?: string;
  /** The folder of the programs that the embedded server runs from. */
  abstract postgresBin?: string;
  /** What links begin with. Absent until we know the port we got. */
  abstract publicUrl?: string;
  /** How many proxies stand in front of us. */
  abstract trustProxy: number;
  abstract threads: number;
  /** For simulations. Left out, `threads`. */
  abstract jobThreads?: number;
  /** For each person, and for each address without one. */
  abstract requestsPerMinute: number;
  /** How long a write waits for another to the same session or event. Left out, 10. */
  abstract lockSeconds?: number;
  abstract logLevel: string;
  abstract mail?: { url: string; from: string };
  /** Absent unless this process is to have a SIP line. */
  abstract line?: LineConfig;
  /** The RFC 3161 authority that stamps each signed PDF. */
  abstract timeStampUrl?: string;
  /** The content of a file with the certificates by which a time stamp is trusted. */
  abstract timeStampCertificates?: Uint8Array;
  /** Encrypts the signing key in the database. */
  abstract keyPassphrase?: string;
  /** Encrypts the backups that are written, and opens those that are read. */
  abstract backupPassphrase?: string;
  abstract demo: boolean;
  /** Whether this process takes jobs from the queue. */
  abstract jobs: boolean;
  /** Set for a process that serves no sockets. */
  abstract headless?: boolean;
}

/** Reads the environment; `options`, from the command line, win over it. */
export function loadConfig(options: Partial<Config> = {}, env: NodeJS.ProcessEnv = process.env): Config {
  const parsed = environment.safeParse(Object.fromEntries(Object.entries(env).filter(([, value]) => value)));
  if (!parsed.success) {
    const problems = parsed.error.issues.map((issue) => `${issue.path.join('.')}: ${issue.message}`);
    throw new InputError('The configuration is not valid.', problems);
  }
  const set = parsed.data;
  if (set.SMTP_URL && !set.ECALL_MAIL_FROM)
    throw new InputError("SMTP_URL needs ECALL_MAIL_FROM, the sender's address.");

  const config: Config = {
    port: set.PORT,
    host: set.ECALL_HOST,
    dataDir: set.ECALL_DATA,
    databaseUrl: set.DATABASE_URL,
    databaseDisk: set.ECALL_DATABASE_DISK,
    postgresBin: set.ECALL_POSTGRES_BIN,
    publicUrl: set.ECALL_PUBLIC_URL?.replace(/\/+$/, ''),
    trustProxy: set.ECALL_TRUST_PROXY,
    threads: set.ECALL_THREADS ?? availableParallelism(),
    // However nice a simulation is, it delays the requests that share its core. A demo has no testers to delay.
    jobThreads:
      (set.ECALL_THREADS ?? options.threads ?? options.demo)
        ? undefined
        : Math.max(1, availableParallelism() - 1),
    requestsPerMinute: set.ECALL_REQUESTS_PER_MINUTE,
    lockSeconds: set.ECALL_LOCK_SECONDS,
    logLevel: set.ECALL_LOG_LEVEL,
    mail: set.SMTP_URL && set.ECALL_MAIL_FROM ? { url: set.SMTP_URL, from: set.ECALL_MAIL_FROM } : undefined,
    line: lineConfig(set),
    timeStampUrl: set.ECALL_TSA_URL,
    timeStampCertificates: set.ECALL_TSA_CERTIFICATES
      ? readSettingFile(set.ECALL_TSA_CERTIFICATES, 'the certificates of ECALL_TSA_CERTIFICATES')
      : undefined,
    keyPassphrase: secretSetting(env, 'ECALL_KEY_PASSPHRASE', "the signing key's passphrase"),
    backupPassphrase: secretSetting(env, 'ECALL_BACKUP_PASSPHRASE', "the backup's passphrase"),
    demo: false,
    jobs: true,
    ...Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)),
  };
  // Anyone may enter a demo, so it never shares a database, a signing key or anyone else's service with a real event.
  const apart = config.demo
    ? {
        dataDir: join(config.dataDir, 'demo'),
        databaseUrl: options.databaseUrl,
        mail: undefined,
        line: undefined,
        timeStampUrl: undefined,
        keyPassphrase: undefined,
      }
    : {};
  const result = { ...config, ...apart };
  return { ...result, dataDir: resolve(result.dataDir) };
}
