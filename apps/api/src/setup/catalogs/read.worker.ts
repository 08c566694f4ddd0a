export { readCatalog as default } from '#forms';
