import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import compression from 'compression';
import express, { type Request, type Response, Router } from 'express';
import { PACKAGE_ROOT } from '#package';

const FOLDER = join(PACKAGE_ROOT, 'dist', 'web');

/** The service's own paths. Any other is a page, which the app's router knows or does not. */
const NOT_A_PAGE = /^\/(api|assets|healthz|metrics|socket\.io)(\/|$)/i;

/** Lets the component library add its style sheets. Scripts get no nonce. */
export function nonceOf(response: Response): string {
  return (response.locals.nonce ??= randomBytes(16).toString('base64')) as string;
}

async function sendPage(response: Response): Promise<void> {
  const page = await readFile(join(FOLDER, 'index.html'), 'utf8').catch(() => undefined);
  response.setHeader('Cache-Control', 'no-cache');
  if (page) response.type('html').send(page.replaceAll('STYLE_NONCE', nonceOf(response)));
  else response.status(503).type('text').send('The web app is not built. Run: npm run build:web');
}

const asksForPage = ({ method, path }: Request): boolean =>
  (method === 'GET' || method === 'HEAD') && !NOT_A_PAGE.test(path);

/** Serves the built web app. Its assets have their hash in their name, so browsers keep them for good. */
export function webApp(): Router {
  const files = express.static(FOLDER, { index: false, redirect: false });
  return Router()
    .use('/assets', compression(), express.static(join(FOLDER, 'assets'), { immutable: true, maxAge: '1y' }))
    .use((request, response, next) => {
      if (!asksForPage(request)) return next();
      files(request, response, () => void sendPage(response));
    });
}
