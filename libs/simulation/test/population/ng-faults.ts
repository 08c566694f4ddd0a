/** What can be wrong with a far device over IMS, and the tests that must not pass then. */
export const NG_FAR_FAULTS = {
  IVS: {
    'wrong URN': ['CALL_01', 'CALL_02', 'CALL_03'],
    'wrong flags': ['CALL_01', 'CALL_03'],
    'no MSD': ['MSD_01', 'KPI_03'],
    'MSD as hex': ['MSD_01', 'KPI_01'],
    'MSD cut at a zero': ['MSD_01', 'MSD_04'],
    'ignores the ack': ['MSD_01'],
    'no modem': ['FALL_01', 'FALL_02'],
    'dead microphone': ['CALL_04', 'BACK_01'],
    'hangs up': ['CALL_06'],
    'hangs up on an INFO': ['SIP_04'],
    'ignores requests': ['UPD_01', 'UPD_02', 'KPI_04'],
    'rejects a call-back': ['BACK_01', 'KPI_02'],
  },
  PSAP: {
    'no ack': ['MSD_01', 'MSD_06', 'REF_01'],
    'wrong ref': ['MSD_01', 'REF_03', 'SIP_02'],
    'never received': ['MSD_01', 'KPI_03', 'PERF_01'],
    'acks an update': ['UPD_01'],
    'ignores an unrequested MSD': ['UPD_03'],
    'unmarked call-back': ['BACK_01'],
    'drops octet-align': ['SIP_03'],
    'hangs up on an INFO': ['SIP_05'],
    'no modem': ['FALL_01', 'FALL_02'],
    'dead microphone': ['CALL_04', 'KPI_01'],
  },
} as const;

export type NgIvsFault = keyof typeof NG_FAR_FAULTS.IVS;
export type NgPsapFault = keyof typeof NG_FAR_FAULTS.PSAP;
