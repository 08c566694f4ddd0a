import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../../platform/http/route';
import { IssuingService } from './issuing.service';
import { ReportsService } from './reports.service';

@Controller()
export class ReportsController {
  constructor(
    private readonly issuing: IssuingService,
    private readonly reports: ReportsService,
  ) {}

  @Route('previewSessionReport', 'participant')
  previewSessionReport(@Input() input: In<'previewSessionReport'>): Out<'previewSessionReport'> {
    return this.issuing.preview(
      input.member,
      { kind: 'session', subjectId: input.sessionId },
      input.query.format,
    );
  }

  @Route('signSessionReport', 'participant')
  signSessionReport(@Input() input: In<'signSessionReport'>): Out<'signSessionReport'> {
    return this.issuing.sign(input.member, { kind: 'session', subjectId: input.sessionId });
  }

  @Route('previewDeviceReport', 'participant')
  previewDeviceReport(@Input() input: In<'previewDeviceReport'>): Out<'previewDeviceReport'> {
    return this.issuing.preview(
      input.member,
      { kind: 'device', subjectId: input.deviceId },
      input.query.format,
    );
  }

  @Route('signDeviceReport', 'participant')
  signDeviceReport(@Input() input: In<'signDeviceReport'>): Out<'signDeviceReport'> {
    return this.issuing.sign(input.member, { kind: 'device', subjectId: input.deviceId });
  }

  @Route('previewEventReport', 'organiser')
  previewEventReport(@Input() input: In<'previewEventReport'>): Out<'previewEventReport'> {
    return this.issuing.preview(
      input.member,
      { kind: input.query.named ? 'event-named' : 'event', subjectId: input.eventId },
      input.query.format,
    );
  }

  @Route('signEventReport', 'organiser')
  signEventReport(@Input() input: In<'signEventReport'>): Out<'signEventReport'> {
    return this.issuing.sign(input.member, {
      kind: input.body.named ? 'event-named' : 'event',
      subjectId: input.eventId,
    });
  }

  @Route('listReports', 'member')
  listReports(@Input() input: In<'listReports'>): Out<'listReports'> {
    return this.reports.list(input);
  }

  @Route('downloadReport', 'member')
  downloadReport(@Input() input: In<'downloadReport'>): Out<'downloadReport'> {
    return this.reports.download(input);
  }

  @Route('revokeReport', 'organiser')
  revokeReport(@Input() input: In<'revokeReport'>): Out<'revokeReport'> {
    return this.reports.revoke(input);
  }
}
