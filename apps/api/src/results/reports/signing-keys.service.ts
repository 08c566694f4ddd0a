import type { KeyObject } from 'node:crypto';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { SigningKeyView } from '#contract';
import { InputError, messageOf } from '#errors';
import {
  type CertificateInfo,
  createSigningKey,
  describeKey,
  isSealed,
  readCertificates,
  type SigningKey,
} from '#report';
import type { Actor } from '../../platform/http/actor';
import { audit } from '../../access/audit/audit';
import { Config } from '../../platform/config';
import { Database, type Tx } from '../../platform/database/database';
import type { SigningKey as KeyRow } from '../../generated/client';
import { conflict, notFound } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { Log } from '../../platform/log';
import { ReportThreads } from './report-threads';
import { lockKeys } from './signing-keys.queries';
import { fromStored, toStored } from './stored-key';

const IMPORT_SECONDS = 60;
/** The same request within this time is a double tap or a retry. */
const REPEAT_MS = 10_000;
const ACTIVE = { privateKey: { not: null } } as const;

function keyView(row: KeyRow): SigningKeyView {
  const state = row.revokedAt ? 'revoked' : row.privateKey === null ? 'retired' : 'active';
  return { id: row.id, ...describeKey(row), state, createdAt: row.createdAt.toISOString() };
}

const publicKeyOf = ({ certificates }: { certificates: string }): KeyObject =>
  readCertificates(certificates)[0].publicKey;

@Injectable()
export class SigningKeysService implements OnModuleInit {
  /** The last key that was opened, since a passphrase takes its time on purpose. */
  private opened?: { stored: string; pem: Promise<string> };

  constructor(
    private readonly config: Config,
    private readonly db: Database,
    private readonly threads: ReportThreads,
    private readonly log: Log,
  ) {}

  async onModuleInit(): Promise<void> {
    // A worker signs nothing, and need not know the passphrase.
    if (this.config.headless) return;
    if (!(await this.db.signingKey.count())) await this.createFirst();
    const { id, privateKey } = await this.db.signingKey.findFirstOrThrow({ where: ACTIVE });
    if (isSealed(privateKey!)) {
      // Testing can go on without the key, and an administrator can replace one whose passphrase is lost.
      await this.active().catch((error: unknown) => this.log.warn(messageOf(error)));
    } else if (this.config.keyPassphrase) {
      const data = { privateKey: await toStored(privateKey!, this.config.keyPassphrase) };
      await this.db.signingKey.updateMany({ where: { id, privateKey }, data });
      this.log.info('The signing key is now stored encrypted');
    }
  }

  private async createFirst(): Promise<void> {
    const key = await createSigningKey(
      this.config.demo ? 'ecall-interop demo, not a real event' : 'ecall-interop organiser',
    );
    const data = { ...key, privateKey: await toStored(key.privateKey, this.config.keyPassphrase) };
    await this.db.$transaction(async (tx) => {
      await lockKeys(tx);
      if (!(await tx.signingKey.count())) await tx.signingKey.create({ data });
    });
  }

  async active(): Promise<SigningKey & { id: string }> {
    const { id, privateKey, certificates } = await this.db.signingKey.findFirstOrThrow({ where: ACTIVE });
    const stored = privateKey!;
    if (this.opened?.stored !== stored)
      this.opened = { stored, pem: fromStored(stored, this.config.keyPassphrase) };
    return { id, privateKey: await this.opened.pem, certificates };
  }

  /** Each key's own certificate, in PEM. Never its issuer's: an authority vouches for strangers too. */
  async trusted(): Promise<string> {
    const rows = await this.db.signingKey.findMany({ where: { revokedAt: null }, orderBy: { id: 'desc' } });
    return rows.map(({ certificates }) => readCertificates(certificates)[0].toString()).join('');
  }

  /** When the key of this certificate was revoked, if it was. */
  async revokedAt(fingerprint: string): Promise<Date | null> {
    const rows = await this.db.signingKey.findMany({ where: { revokedAt: { not: null } } });
    return rows.find((row) => describeKey(row).fingerprint === fingerprint)?.revokedAt ?? null;
  }

  async download(): Out<'downloadCertificates'> {
    return { name: 'organiser.pem', type: 'application/x-pem-file', content: await this.trusted() };
  }

  async list(): Out<'listSigningKeys'> {
    return (await this.db.signingKey.findMany({ orderBy: { id: 'desc' } })).map(keyView);
  }

  async create({ actor, body }: In<'createSigningKey'>): Out<'createSigningKey'> {
    return this.activate(actor, await createSigningKey(body.name), { isNew: true });
  }

  async import({ actor, body }: In<'importSigningKey'>): Out<'importSigningKey'> {
    // The file names its own number of hashing rounds.
    const signal = AbortSignal.timeout(IMPORT_SECONDS * 1000);
    const key = await this.threads
      .run('importKey', [Buffer.from(body.pkcs12, 'base64'), body.password], signal)
      .catch((error: unknown) => {
        throw signal.aborted
          ? new InputError(`The file did not open within the limit of ${IMPORT_SECONDS} s.`)
          : error;
      });
    return this.activate(actor, key);
  }

  revoke({ actor, keyId }: In<'revokeSigningKey'>): Out<'revokeSigningKey'> {
    return this.db.$transaction(async (tx) => {
      await lockKeys(tx);
      const row = await tx.signingKey.findUnique({ where: { id: keyId } });
      if (!row) throw notFound('key');
      if (row.privateKey !== null) throw conflict('This key is in use. Make or import another first.');
      if (row.revokedAt) return keyView(row);
      await audit(tx, actor, 'signing-key.revoked', describeKey(row));
      return keyView(await tx.signingKey.update({ where: { id: keyId }, data: { revokedAt: new Date() } }));
    });
  }

  private async activate(actor: Actor, key: SigningKey, { isNew = false } = {}): Promise<SigningKeyView> {
    const certificate = describeKey(key);
    const data = { ...key, privateKey: await toStored(key.privateKey, this.config.keyPassphrase) };
    return this.db.$transaction(async (tx) => {
      await lockKeys(tx);
      const rows = await tx.signingKey.findMany();
      // By the key itself: a new certificate does not mend a leak.
      if (rows.some((row) => row.revokedAt && publicKeyOf(row).equals(publicKeyOf(key))))
        throw conflict('This key was revoked.');
      const known = rows.find((row) => describeKey(row).fingerprint === certificate.fingerprint);
      const repeated = isNew && (await justMade(tx, rows, certificate));
      if (repeated) return keyView(repeated);
      // Verifying needs only the certificate, and an erased key cannot leak.
      await tx.signingKey.updateMany({ where: ACTIVE, data: { privateKey: null } });
      if (!known?.privateKey) await audit(tx, actor, 'signing-key.activated', certificate);
      return keyView(
        await (known
          ? tx.signingKey.update({ where: { id: known.id }, data })
          : tx.signingKey.create({ data })),
      );
    });
  }
}

/** The key in use, if someone made it a moment ago in the same name and it has signed nothing. */
async function justMade(
  tx: Tx,
  rows: readonly KeyRow[],
  wanted: CertificateInfo,
): Promise<KeyRow | undefined> {
  const active = rows.find(({ privateKey }) => privateKey !== null);
  // The first key is the service's own doing.
  if (!active || rows.length === 1 || Date.now() - active.createdAt.getTime() > REPEAT_MS) return undefined;
  const { subject, issuer } = describeKey(active);
  if (subject !== wanted.subject || issuer !== wanted.issuer) return undefined;
  return (await tx.report.count({ where: { keyId: active.id } })) === 0 ? active : undefined;
}
