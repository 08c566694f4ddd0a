import type { NestExpressApplication } from '@nestjs/platform-express';
import type { NextFunction, Request, Response } from 'express';
import helmet from 'helmet';
import type { Config } from './platform/config';
import { Log } from './platform/log';
import { Metrics } from './platform/status/metrics';
import { nonceOf, webApp } from './platform/web/web-app';

const CONTENT_SECURITY_POLICY = {
  defaultSrc: ["'self'"],
  styleSrc: ["'self'", (_: unknown, response: unknown) => `'nonce-${nonceOf(response as Response)}'`],
  // A recording plays from memory, where it was decoded for its waveform.
  mediaSrc: ["'self'", 'blob:'],
  objectSrc: ["'none'"],
  baseUri: ["'none'"],
  formAction: ["'self'"],
  frameAncestors: ["'none'"],
};

export function useMiddleware(app: NestExpressApplication, config: Config): void {
  const log = app.get(Log);
  const metrics = app.get(Metrics);
  app.set('trust proxy', config.trustProxy);
  app.set('etag', false);
  app.use(
    helmet({
      contentSecurityPolicy: { useDefaults: false, directives: CONTENT_SECURITY_POLICY },
      strictTransportSecurity: config.publicUrl?.startsWith('https:') ? { includeSubDomains: false } : false,
    }),
  );
  app.use('/api', (request: Request, response: Response, next: NextFunction) => {
    // Bench computers are shared, and the next person may be a rival.
    response.setHeader('Cache-Control', 'no-store');
    const began = performance.now();
    response.on('finish', () => {
      // The route's name, never its URL: a calendar feed's URL is its secret.
      const route = response.locals.route as string | undefined;
      const ms = performance.now() - began;
      metrics.observe(route ?? 'unknown', response.statusCode, ms / 1000);
      log.info('request', { method: request.method, route, status: response.statusCode, ms: Math.round(ms) });
    });
    next();
  });
  app.use(webApp());
}
