export { importProfile as default } from '#modem';
