import { type SdpFormat, streamsOf } from '#sip';
import { type Content, sdpOf } from '#sip-message';
import { endAt } from '../capture/addresses';
import { printable } from './words';

const MOST_STREAMS = 4;

/** What it takes to decode a payload type. */
export interface PayloadMeaning {
  name: string;
  octetAligned: boolean;
  /** What keeps even a codec that we know from being decoded, such as "in SRTP". */
  obstacle?: string;
}

export type RtpFormat = SdpFormat & PayloadMeaning;

export interface AudioLine {
  /** Where its writer wants to receive. */
  end: string | undefined;
  formats: RtpFormat[];
}

export const isAmr = ({ name }: SdpFormat): boolean => name === 'AMR' || name === 'AMR-WB';

function obstacleIn(format: SdpFormat, protocol: string): string | undefined {
  const { name, clockRate, channels, params } = format;
  if (protocol.includes('SAVP')) return 'in SRTP';
  if (channels > 1) return `with ${channels} channels`;
  if (name.startsWith('PCM') && clockRate !== 8000) return `at ${clockRate} Hz`;
  if (!isAmr(format)) return undefined;
  if (params.has('interleaving')) return 'with interleaving';
  const option = ['crc', 'robust-sorting'].find((one) => params.get(one) === '1');
  return option && `with ${option}=1`;
}

/** The audio that a message's SDP offers or accepts. */
export const audioOf = (message: Content): AudioLine[] =>
  streamsOf(sdpOf(message))
    .filter(({ kind, port }) => kind === 'audio' && port > 0)
    .slice(0, MOST_STREAMS)
    .map(({ host, port, protocol, formats }) => ({
      end: endAt(host ?? '', port),
      formats: formats.map((format) => ({
        ...format,
        name: printable(format.name, 20),
        octetAligned: format.params.get('octet-align') === '1',
        obstacle: obstacleIn(format, protocol),
      })),
    }));
