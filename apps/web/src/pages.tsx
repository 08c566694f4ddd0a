import { Route, Routes } from 'react-router';
import { AccountPage } from './account/account-page';
import { LinkPage } from './account/link-page';
import { SignInPage } from './account/sign-in-page';
import { BoardPage } from './board/board-page';
import { WallPage } from './board/wall-page';
import { CallsTab } from './calls/calls-tab';
import { EventCallsPage } from './calls/event-calls-page';
import { CatalogPage } from './catalog/catalog-page';
import { TestEditorPage } from './catalog/editor/editor-page';
import { DevicePage } from './devices/device-page';
import { DevicesPage } from './devices/devices-page';
import { IfsPage } from './devices/ifs-page';
import { EventFrame, EventHome, EventScope } from './event/event-frame';
import { EventsPage, StartPage } from './event/events-page';
import { EvidenceTab } from './evidence/evidence-tab';
import { CallTab } from './evidence/run-calls';
import { MsdPage } from './msd/msd-page';
import { AuditPage } from './organiser/audit-page';
import { JobsPage } from './organiser/jobs-page';
import { PeoplePage } from './people/people-page';
import { RecordingPage } from './recordings/recording-page';
import { ReportsPage } from './reports/reports-page';
import { SigningKeysPage } from './reports/signing-keys-page';
import { VerifyPage } from './reports/verify-page';
import { DraftPage } from './schedule/draft-page';
import { PartnersPage } from './schedule/partners-page';
import { SchedulePage } from './schedule/schedule-page';
import { HistoryTab } from './session/history-tab';
import { ReviewTab } from './session/review-tab';
import { SessionLink, SessionPage } from './session/session-page';
import { Sheet, SheetStart } from './session/sheet';
import { SettingsPage } from './settings/settings-page';
import { Frame } from './shell/frame';
import { SignedIn } from './shell/signed-in';
import { NotFound } from './ui/boundary';

const session = (
  <Route path="sessions/:sessionId" element={<SessionPage />}>
    <Route index element={<SheetStart />} />
    <Route path="tests" element={<SheetStart />} />
    <Route path="tests/:technology/:testId" element={<Sheet />} />
    <Route path="calls" element={<CallsTab />} />
    <Route path="evidence" element={<EvidenceTab />} />
    <Route path="evidence/:attachmentId" element={<CallTab />} />
    <Route path="review" element={<ReviewTab />} />
    <Route path="history" element={<HistoryTab />} />
  </Route>
);

const event = (
  <Route path="events/:eventId" element={<EventScope />}>
    <Route path="wall" element={<WallPage />} />
    <Route element={<EventFrame />}>
      <Route index element={<EventHome />} />
      <Route path="schedule" element={<SchedulePage />} />
      <Route path="schedule/draft" element={<DraftPage />} />
      <Route path="schedule/partners" element={<PartnersPage />} />
      <Route path="devices" element={<DevicesPage />} />
      <Route path="devices/:deviceId" element={<DevicePage />} />
      <Route path="devices/:deviceId/ifs" element={<IfsPage />} />
      <Route path="catalogue/:section?" element={<CatalogPage />} />
      <Route path="catalogue/edit/:testId?" element={<TestEditorPage />} />
      <Route path="board" element={<BoardPage />} />
      <Route path="board/calls" element={<EventCallsPage />} />
      <Route path="recordings/:jobId?" element={<RecordingPage />} />
      <Route path="reports" element={<ReportsPage />} />
      <Route path="people" element={<PeoplePage />} />
      <Route path="jobs" element={<JobsPage />} />
      <Route path="settings" element={<SettingsPage />} />
      <Route path="settings/audit" element={<AuditPage />} />
      {session}
    </Route>
  </Route>
);

export function Pages() {
  return (
    <Routes>
      <Route element={<Frame />}>
        <Route path="sign-in" element={<SignInPage />} />
        <Route path="link" element={<LinkPage />} />
        <Route path="verify" element={<VerifyPage />} />
        <Route path="msd" element={<MsdPage />} />
        <Route path="signing-keys" element={<SigningKeysPage />} />
        <Route path="*" element={<NotFound />} />
      </Route>
      <Route element={<SignedIn />}>
        <Route element={<Frame />}>
          <Route index element={<StartPage />} />
          <Route path="events" element={<EventsPage />} />
          <Route path="account" element={<AccountPage />} />
          <Route path="sessions/:sessionId" element={<SessionLink />} />
        </Route>
        {event}
      </Route>
    </Routes>
  );
}
