// The built service in a process of its own. It answers each message with its use since the last.
const { monitorEventLoopDelay } = require('node:perf_hooks');
const { setInterval } = require('node:timers');
const { loadConfig, startService } = require('#api');

async function serve(dataDir) {
  const service = await startService(loadConfig({ port: 0, logLevel: 'error', dataDir }, {}));
  const delay = monitorEventLoopDelay();
  let peak = 0;
  delay.enable();
  setInterval(() => (peak = Math.max(peak, process.memoryUsage.rss())), 20).unref();
  process.on('disconnect', () => service.stop());
  process.on('message', () => {
    process.send({ megabytes: peak / 1e6, stall: delay.max / 1e6 });
    delay.reset();
    peak = process.memoryUsage.rss();
  });
  process.send({ url: service.url, setupUrl: service.setupUrl });
}

serve(process.argv[2]);
