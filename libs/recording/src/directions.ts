import type { Direction } from '#endpoints';
import { withoutFalseSyncs } from './false-syncs';
import type { Signal, Stretch, Track } from './track';

/** A track with less than this share of another's signals holds only stray ones, however loud. */
const STRAY_SHARE = 0.5;

export interface Sides {
  sources: Record<Direction, Track | undefined>;
  /** Both directions share one track, or nothing tells which is which. */
  mixed: boolean;
  signals: Signal[];
  speech: (Stretch & { direction: Direction | 'unknown' })[];
}

const signalsIn = (track: Track | undefined, direction: Direction): Signal[] =>
  withoutFalseSyncs(track?.signals ?? []).filter((signal) => signal.direction === direction);

/** The track that carries a direction's signals. Another may hold their echo, which is weaker or has fewer of them. */
function carrierOf(tracks: readonly Track[], direction: Direction): Track | undefined {
  const heard = tracks.map((track) => {
    const signals = signalsIn(track, direction);
    const msds = signals.filter(({ type }) => type === 'MSD').length;
    return {
      track,
      msds,
      count: signals.length,
      energy: signals.reduce((sum, signal) => sum + track.energyIn(signal), 0),
    };
  });
  const [best] = heard
    .filter(({ count }) => count > 0)
    .sort(
      (a, b) =>
        b.msds - a.msds ||
        (Math.min(a.count, b.count) < STRAY_SHARE * Math.max(a.count, b.count)
          ? b.count - a.count
          : b.energy - a.energy),
    );
  return best?.track;
}

/**
 * Tells the directions apart by what is heard in each track, never by the order of the tracks.
 * @param signalled What the call's SIP says, for a call without modem signals.
 */
export function sidesOf(tracks: readonly Track[], signalled?: Sides['sources']): Sides {
  const [up, down] = [carrierOf(tracks, 'uplink'), carrierOf(tracks, 'downlink')];
  const opposite = (known?: Track): Track | undefined =>
    known && tracks.length === 2 ? tracks.find((track) => track !== known) : undefined;
  const told = up || down ? undefined : signalled;
  const sources = told ?? { uplink: up ?? opposite(down), downlink: down ?? opposite(up) };
  const mixed = !told && (!sources.uplink || !sources.downlink || up === down);
  const directionOf = (track: Track): Direction | 'unknown' =>
    (['uplink', 'downlink'] as const).find((direction) => !mixed && sources[direction] === track) ??
    'unknown';
  return {
    sources,
    mixed,
    signals: [...signalsIn(up, 'uplink'), ...signalsIn(down, 'downlink')].sort((a, b) => a.at - b.at),
    speech: tracks.flatMap((track) =>
      track.speech.map((stretch) => ({ ...stretch, direction: directionOf(track) })),
    ),
  };
}
