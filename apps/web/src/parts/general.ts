export { AccountPage } from '../account/account-page';
export { LinkPage } from '../account/link-page';
export { EventsPage } from '../event/events-page';
export { MsdPage } from '../msd/msd-page';
export { SigningKeysPage } from '../reports/signing-keys-page';
export { VerifyPage } from '../reports/verify-page';
