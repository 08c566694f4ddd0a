import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { SigningKeyView } from '#contract';
import { InputError } from '#errors';
import { createSigningKey, describeKey, readCertificates, type SigningKey } from '#report';
import type { Actor } from '../../platform/http/actor';
import { audit } from '../../access/audit/audit';
import { Config } from '../../platform/config';
import { Database } from '../../platform/database/database';
import type { SigningKey as KeyRow } from '../../generated/client';
import { conflict, notFound } from '../../platform/http/refusal';
import type { In, Out } from '../../platform/http/route';
import { ReportThreads } from './report-threads';
import { lockKeys } from './signing-keys.queries';

const IMPORT_SECONDS = 60;
const ACTIVE = { privateKey: { not: null } } as const;

function keyView(row: KeyRow): SigningKeyView {
  const state = row.revokedAt ? 'revoked' : row.privateKey === null ? 'retired' : 'active';
  return { id: row.id, ...describeKey(row), state, createdAt: row.createdAt.toISOString() };
}

@Injectable()
export class SigningKeysService implements OnModuleInit {
  constructor(
    private readonly config: Config,
    private readonly db: Database,
    private readonly threads: ReportThreads,
  ) {}

  async onModuleInit(): Promise<void> {
    if (await this.db.signingKey.count()) return;
    const key = await createSigningKey(
      this.config.demo ? 'ecall-interop demo, not a real event' : 'ecall-interop organiser',
    );
    await this.db.$transaction(async (tx) => {
      await lockKeys(tx);
      if (!(await tx.signingKey.count())) await tx.signingKey.create({ data: key });
    });
  }

  async active(): Promise<SigningKey & { id: string }> {
    const { id, privateKey, certificates } = await this.db.signingKey.findFirstOrThrow({ where: ACTIVE });
    return { id, privateKey: privateKey!, certificates };
  }

  /** Each key's own certificate, in PEM. Never its issuer's: an authority vouches for strangers too. */
  async trusted(): Promise<string> {
    const rows = await this.db.signingKey.findMany({ where: { revokedAt: null }, orderBy: { id: 'desc' } });
    return rows.map(({ certificates }) => readCertificates(certificates)[0].toString()).join('');
  }

  async download(): Out<'downloadCertificates'> {
    return { name: 'organiser.pem', type: 'application/x-pem-file', content: await this.trusted() };
  }

  async list(): Out<'listSigningKeys'> {
    return (await this.db.signingKey.findMany({ orderBy: { id: 'desc' } })).map(keyView);
  }

  async create({ actor, body }: In<'createSigningKey'>): Out<'createSigningKey'> {
    return this.activate(actor, await createSigningKey(body.name));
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

  private activate(actor: Actor, key: SigningKey): Promise<SigningKeyView> {
    const certificate = describeKey(key);
    return this.db.$transaction(async (tx) => {
      await lockKeys(tx);
      const known = (await tx.signingKey.findMany()).find(
        (row) => describeKey(row).fingerprint === certificate.fingerprint,
      );
      if (known?.revokedAt) throw conflict('This key was revoked.');
      // Verifying needs only the certificate, and an erased key cannot leak.
      await tx.signingKey.updateMany({ where: ACTIVE, data: { privateKey: null } });
      await audit(tx, actor, 'signing-key.activated', certificate);
      return keyView(
        await (known
          ? tx.signingKey.update({ where: { id: known.id }, data: key })
          : tx.signingKey.create({ data: key })),
      );
    });
  }
}
