import { Route, Routes } from 'react-router';
import { SignInPage } from './account/sign-in-page';
import { EventFrame, EventHome, EventScope } from './event/event-frame';
import { StartPage } from './event/start-page';
import { eventPart, generalPart, sessionPart } from './parts';
import { Frame } from './shell/frame';
import { SignedIn } from './shell/signed-in';
import { NotFound } from './ui/boundary';

const session = (
  <Route path="sessions/:sessionId" element={sessionPart.page('SessionPage')}>
    <Route index element={sessionPart.page('SheetStart')} />
    <Route path="tests" element={sessionPart.page('SheetStart')} />
    <Route path="tests/:technology/:testId" element={sessionPart.page('Sheet')} />
    <Route path="calls" element={sessionPart.page('CallsTab')} />
    <Route path="evidence" element={sessionPart.page('EvidenceTab')} />
    <Route path="evidence/:attachmentId" element={sessionPart.page('CallTab')} />
    <Route path="review" element={sessionPart.page('ReviewTab')} />
    <Route path="history" element={sessionPart.page('HistoryTab')} />
  </Route>
);

const event = (
  <Route path="events/:eventId" element={<EventScope />}>
    <Route path="wall" element={eventPart.page('WallPage')} />
    <Route element={<EventFrame />}>
      <Route index element={<EventHome />} />
      <Route path="schedule" element={eventPart.page('SchedulePage')} />
      <Route path="schedule/draft" element={eventPart.page('DraftPage')} />
      <Route path="schedule/partners" element={eventPart.page('PartnersPage')} />
      <Route path="devices" element={eventPart.page('DevicesPage')} />
      <Route path="devices/:deviceId" element={eventPart.page('DevicePage')} />
      <Route path="devices/:deviceId/ifs" element={eventPart.page('IfsPage')} />
      <Route path="catalogue/:section?" element={eventPart.page('CatalogPage')} />
      <Route path="catalogue/edit/:testId?" element={eventPart.page('TestEditorPage')} />
      <Route path="board" element={eventPart.page('BoardPage')} />
      <Route path="board/calls" element={eventPart.page('EventCallsPage')} />
      <Route path="recordings/:jobId?" element={eventPart.page('RecordingPage')} />
      <Route path="reports" element={eventPart.page('ReportsPage')} />
      <Route path="people" element={eventPart.page('PeoplePage')} />
      <Route path="jobs" element={eventPart.page('JobsPage')} />
      <Route path="settings" element={eventPart.page('SettingsPage')} />
      <Route path="settings/audit" element={eventPart.page('AuditPage')} />
      {session}
    </Route>
  </Route>
);

export function Pages() {
  return (
    <Routes>
      <Route element={<Frame />}>
        <Route path="sign-in" element={<SignInPage />} />
        <Route path="link" element={generalPart.page('LinkPage')} />
        <Route path="verify" element={generalPart.page('VerifyPage')} />
        <Route path="msd" element={generalPart.page('MsdPage')} />
        <Route path="signing-keys" element={generalPart.page('SigningKeysPage')} />
        <Route path="*" element={<NotFound />} />
      </Route>
      <Route element={<SignedIn />}>
        <Route element={<Frame />}>
          <Route index element={<StartPage />} />
          <Route path="events" element={generalPart.page('EventsPage')} />
          <Route path="account" element={generalPart.page('AccountPage')} />
          <Route path="sessions/:sessionId" element={sessionPart.page('SessionLink')} />
        </Route>
        {event}
      </Route>
    </Routes>
  );
}
