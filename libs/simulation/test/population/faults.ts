/** Each fault of a far device, with tests that it must not pass. */
export const FAR_FAULTS = {
  IVS: {
    'dead microphone': [
      'BAS_03',
      'BAS_06',
      'BAS_08',
      'BAS_09',
      'ADV_PSAP_01',
      'PER_PSAP_01',
      'PER_PSAP_02',
      'PER_PSAP_06',
    ],
    'dead microphone after a resend': ['BAS_05', 'BAS_08'],
    'voice in the first call only': ['PER_PSAP_02', 'PER_PSAP_03', 'PER_PSAP_06'],
    'unmutes 10 s late': ['PER_PSAP_06'],
    'cannot mute': ['BAS_13'],
    'talks during the MSD': ['BAS_13'],
    'no initiation signal': ['BAS_02', 'BAS_17'],
    'ignores START until T3': ['BAS_01'],
    'no MSD': ['BAS_01', 'BAS_16', 'PER_PSAP_04'],
    'bad CRC': ['BAS_01', 'PER_PSAP_04'],
    'garbled MSD': ['BAS_03', 'PER_PSAP_04'],
    'wrong flags': ['BAS_10', 'BAS_11', 'BAS_12'],
    'keeps sending': ['BAS_01', 'BAS_15'],
    'ignores a resend': ['BAS_04', 'PER_PSAP_05'],
    'stale message identifier': ['BAS_04', 'PER_PSAP_05'],
    'ignores AL-ACK 2': ['BAS_07'],
    'never releases': ['BAS_06'],
    'rejects a call-back': ['BAS_08', 'PER_PSAP_03'],
    'busy for ever': ['BAS_08', 'PER_PSAP_03'],
    'no redial': ['ADV_IVS_01', 'ADV_IVS_02'],
    'gives up early': ['ADV_IVS_02'],
    'redials for ever': ['ADV_IVS_02'],
    'answers after T9': ['ADV_IVS_06'],
    'switched off': ['ADV_IVS_06'],
    'dead loudspeaker': ['BAS_03'],
  },
  PSAP: {
    'dead microphone': [
      'BAS_03',
      'BAS_06',
      'BAS_08',
      'ADV_PSAP_01',
      'PER_PSAP_01',
      'PER_PSAP_02',
      'PER_PSAP_06',
    ],
    'dead microphone after a resend': ['BAS_05', 'BAS_08'],
    'talks during the MSD': ['BAS_14'],
    'waits for the initiation signal': ['BAS_01'],
    'always pulls': ['BAS_02', 'BAS_17'],
    'no tone': ['BAS_16', 'BAS_17'],
    'no START': ['BAS_01', 'BAS_03', 'PER_PSAP_04'],
    'no acknowledgement': ['BAS_01', 'PER_PSAP_04'],
    'no AL-ACK': ['BAS_14', 'BAS_15', 'BAS_07', 'BAS_03', 'BAS_05'],
    'routes after 35 s': ['ADV_PSAP_01'],
    'one call only': ['PER_PSAP_01'],
    'cuts the MSD at a zero': ['BAS_01'],
    'dead microphone behind a recording': ['BAS_03'],
  },
} as const;

export type IvsFault = keyof typeof FAR_FAULTS.IVS;
export type PsapFault = keyof typeof FAR_FAULTS.PSAP;

/** No line shows these. An OK is right for them if it is marked `lineOnly`. */
export const UNSEEN: readonly (IvsFault | PsapFault)[] = [
  'dead loudspeaker',
  'cuts the MSD at a zero',
  'dead microphone behind a recording',
];
