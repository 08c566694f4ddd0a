import { z } from 'zod';

// Imported first. Otherwise zod tries `new Function`, which the content security policy forbids.
z.config({ jitless: true });

export const styleNonce = document.querySelector<HTMLMetaElement>('meta[property=csp-nonce]')?.nonce ?? '';

// Where the scroll lock of dialogs looks for it.
Object.assign(globalThis, { __webpack_nonce__: styleNonce });
