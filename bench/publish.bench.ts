// A large event through the API: draft, publish, then replan after a PSAP leaves. Publishing must not outlast planning.
import { currentCatalog, fullIfs } from '#catalog';
import type { createClient } from '#contract';
import { startEvent } from '../apps/api/test/support/event';
import startPostgres from '../apps/api/test/support/start-postgres';
import stopPostgres from '../apps/api/test/support/stop-postgres';

const DAY = { opens: '08:00', closes: '18:00', slotMinutes: 120, breaks: [] };

async function timed<Result>(work: () => Promise<Result>): Promise<[Result, number]> {
  const started = performance.now();
  return [await work(), Number(((performance.now() - started) / 1000).toFixed(2))];
}

async function measure(scale: number): Promise<object[]> {
  const testBeds = Array.from({ length: 14 * scale }, (_, n) => `Bed ${n + 1}`);
  const { service, organiser, eventId, alder, birch, cedar, stop } = await startEvent({ day: DAY, testBeds });
  const api: ReturnType<typeof createClient> = organiser.api;
  try {
    for (const [role, company, count] of [
      ['IVS', alder, 43],
      ['PSAP', birch, 14],
    ] as const) {
      // The event starts with two of each.
      for (let n = 2; n < count * scale; n++) {
        const revisions = {
          create: { number: 1, hardware: '', software: '', ifs: fullIfs(currentCatalog, role) },
        };
        await service.db.device.create({
          data: {
            eventId,
            companyId: company.id,
            role,
            name: `${role} ${n}`,
            technologies: ['GSM'],
            revisions,
          },
        });
      }
    }
    const rows = [];
    for (const step of ['first plan', 'replan']) {
      const [, planning] = await timed(async () =>
        organiser.finished(await api.generateDraft({ eventId, body: { timeLimitSeconds: 20 } })),
      );
      const [{ draft }, reading] = await timed(() => api.getDraft({ eventId }));
      if (!draft) throw new Error('No draft was made.');
      const [{ changes, fillers }, publishing] = await timed(() =>
        api.publishDraft({ eventId, body: { version: draft.version } }),
      );
      const [, partners] = await timed(() => api.findPartners({ deviceId: alder.ivs.id }));
      const written = [changes, fillers].reduce((sum, of) => sum + of.added + of.moved + of.dropped, 0);
      rows.push({
        devices: 57 * scale,
        step,
        pairs: draft.pairs,
        written,
        planning,
        reading,
        publishing,
        partners,
      });
      if (scale > 1 && publishing > planning) process.exitCode = 1;
      await api.updateDevice({ deviceId: cedar.psap.id, body: { withdrawn: true } });
    }
    return rows;
  } finally {
    await stop();
  }
}

async function main(): Promise<void> {
  await startPostgres();
  try {
    console.table([...(await measure(1)), ...(await measure(10))]);
  } finally {
    await stopPostgres();
  }
}

void main();
