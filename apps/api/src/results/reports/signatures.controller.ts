import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../../platform/http/route';
import { SigningKeysService } from './signing-keys.service';
import { VerificationService } from './verification.service';

@Controller()
export class SignaturesController {
  constructor(
    private readonly keys: SigningKeysService,
    private readonly verification: VerificationService,
  ) {}

  @Route('getReportStatus', 'anyone')
  getReportStatus(@Input() input: In<'getReportStatus'>): Out<'getReportStatus'> {
    return this.verification.status(input);
  }

  @Route('verifyReport', 'anyone')
  verifyReport(@Input() input: In<'verifyReport'>): Out<'verifyReport'> {
    return this.verification.verify(input);
  }

  @Route('getReportSchema', 'anyone')
  getReportSchema(): Out<'getReportSchema'> {
    return this.verification.schema();
  }

  @Route('downloadCertificates', 'anyone')
  downloadCertificates(): Out<'downloadCertificates'> {
    return this.keys.download();
  }

  @Route('listSigningKeys', 'anyone')
  listSigningKeys(): Out<'listSigningKeys'> {
    return this.keys.list();
  }

  @Route('createSigningKey', 'admin')
  createSigningKey(@Input() input: In<'createSigningKey'>): Out<'createSigningKey'> {
    return this.keys.create(input);
  }

  @Route('importSigningKey', 'admin')
  importSigningKey(@Input() input: In<'importSigningKey'>): Out<'importSigningKey'> {
    return this.keys.import(input);
  }

  @Route('revokeSigningKey', 'admin')
  revokeSigningKey(@Input() input: In<'revokeSigningKey'>): Out<'revokeSigningKey'> {
    return this.keys.revoke(input);
  }
}
