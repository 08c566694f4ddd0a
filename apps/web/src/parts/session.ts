export { CallsTab } from '../calls/calls-tab';
export { EvidenceTab } from '../evidence/evidence-tab';
export { CallTab } from '../evidence/run-calls';
export { HistoryTab } from '../session/history-tab';
export { ReviewTab } from '../session/review-tab';
export { SessionLink, SessionPage } from '../session/session-page';
export { Sheet, SheetStart } from '../session/sheet';
