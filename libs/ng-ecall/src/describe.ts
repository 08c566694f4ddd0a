import type { EcallData } from './read';

/** One line for each thing that a message holds, for a ladder or a log. */
export function describeEcallData({ urn, msd, controls, callBack, error }: EcallData): string[] {
  const lines = controls.flatMap(({ acks = [], requests = [], capabilities }) => [
    ...acks.map(({ received, results = [] }) =>
      [
        received === undefined ? 'ack' : `ack, received=${received}`,
        ...results.map(
          ({ action, success, reason }) =>
            `${action} ${success ? 'done' : `refused (${reason ?? 'no reason'})`}`,
        ),
      ].join(': '),
    ),
    ...requests.map(({ action, datatype }) => `request ${action} ${datatype ?? ''}`.trim()),
    ...(capabilities ? [`capabilities: ${capabilities.map(({ action }) => action).join(', ')}`] : []),
  ]);
  return [
    ...(urn ? [`service URN: ${urn.service}`] : []),
    ...(callBack ? ['marked as a call-back'] : []),
    ...(msd ? [`MSD, ${msd.hex.length / 2} bytes${msd.error ? ', undecodable' : ''}`] : []),
    ...lines,
    ...(error ? [error] : []),
  ].map((line) => line.replace(/[^ -~…]/g, '?').slice(0, 200));
}
