export { AMR_FRAME_BYTES, AmrDecoder, AmrEncoder, prepareAmr } from './amr-frames';
export { type CampaignOptions, runCampaign } from './campaign/campaign';
export type { CampaignSet } from './campaign/conditions';
export type { CampaignResult } from './campaign/summary';
export { CHANNEL_NAMES, type ChannelName, DEFAULT_CHANNEL, parseChannelName } from './codecs';
export { decodeALaw, decodeMuLaw, encodeALaw, encodeMuLaw } from './g711';
export { WAV49 } from './gsm/wav49';
export { type Channel, type ChannelOptions, Line, type LineOptions, openChannel } from './line';
export { Random } from './random';
