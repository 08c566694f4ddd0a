import { useEffect, useRef, useState } from 'react';

/** Decodes a recording at the line's 8 kHz, and hands it to the player. */
export function useRecording(audio: Blob | undefined) {
  const player = useRef<HTMLAudioElement>(null);
  const [decoded, setDecoded] = useState<{
    channels: Float32Array[];
    sampleRate: number;
    duration: number;
  }>();
  const [unplayable, setUnplayable] = useState<Blob>();
  useEffect(() => {
    if (!audio || !player.current) return;
    const url = (player.current.src = URL.createObjectURL(new Blob([audio], { type: 'audio/wav' })));
    audio
      .arrayBuffer()
      .then((bytes) => new OfflineAudioContext(1, 1, 8000).decodeAudioData(bytes))
      .then((buffer) => {
        const channels = Array.from({ length: Math.min(2, buffer.numberOfChannels) }, (_, i) =>
          buffer.getChannelData(i),
        );
        setDecoded({ channels, sampleRate: buffer.sampleRate, duration: buffer.duration });
      })
      // Browsers know neither GSM nor gzip. The ladder stands without its waveform.
      .catch(() => setUnplayable(audio));
    return () => URL.revokeObjectURL(url);
  }, [audio]);
  const seekTo = (seconds: number) => {
    if (player.current) player.current.currentTime = Math.max(0, seconds);
  };
  return { player, playable: audio !== undefined && audio !== unplayable, decoded, seekTo };
}
