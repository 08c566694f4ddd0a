// Imported first. Otherwise zod, which only some pages load, tries `new Function`, and the content security policy forbids that.
Object.assign(globalThis, { __zod_globalConfig: { jitless: true } });

export const styleNonce = document.querySelector<HTMLMetaElement>('meta[property=csp-nonce]')?.nonce ?? '';

// Where the scroll lock of dialogs looks for it.
Object.assign(globalThis, { __webpack_nonce__: styleNonce });
