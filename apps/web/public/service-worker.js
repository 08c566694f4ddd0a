// Keeps the app itself, and never an answer of the API, so that a reload works while the network is down.
const CACHE = 'app';
const PATIENCE_MS = 8000;

async function keep(page) {
  const cache = await caches.open(CACHE);
  // The page names its first script twice, and a cache refuses a list with a repeat.
  const assets = [...new Set((await page.clone().text()).match(/\/assets\/[\w.-]+/g))];
  const kept = (await cache.keys()).map(({ url }) => new URL(url).pathname);
  if (assets.some((path) => !kept.includes(path))) {
    await cache.addAll(assets);
    await Promise.all(kept.filter((path) => !assets.includes(path)).map((path) => cache.delete(path)));
  }
  await cache.put('/', page);
}

async function openPage(event) {
  const page = await Promise.race([
    fetch(event.request).catch(() => undefined),
    new Promise((resolve) => setTimeout(resolve, PATIENCE_MS)),
  ]);
  if (page?.ok && page.headers.get('content-type')?.startsWith('text/html'))
    event.waitUntil(keep(page.clone()));
  if (page && page.status < 500) return page;
  return (await caches.match('/')) ?? page ?? fetch(event.request);
}

async function openAsset(request) {
  return (await caches.match(request, { ignoreVary: true })) ?? fetch(request);
}

self.addEventListener('install', (event) => {
  event.waitUntil(
    fetch('/')
      .then(keep)
      .then(() => self.skipWaiting()),
  );
});

self.addEventListener('fetch', (event) => {
  const { pathname } = new URL(event.request.url);
  if (pathname.startsWith('/assets/')) event.respondWith(openAsset(event.request));
  else if (event.request.mode === 'navigate' && !pathname.startsWith('/api/'))
    event.respondWith(openPage(event));
});
