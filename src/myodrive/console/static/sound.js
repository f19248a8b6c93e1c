// Tones for a rider who is not looking at the screen: high to begin a gesture, low to relax, a chord at the end.

const TONES_HZ = { gesture: [880], rest: [440], finished: [523, 659, 784] };
const TONE_S = 0.22;
let audio;

export const sound = {
  get on() {
    return localStorage.getItem("muted") === null;
  },
  set on(wanted) {
    if (wanted) localStorage.removeItem("muted");
    else localStorage.setItem("muted", "yes");
  },

  /** Browsers allow sound only after a press, so call this from one. */
  allow() {
    audio ??= new AudioContext();
    audio.resume();
  },

  play(kind) {
    if (!this.on || audio?.state !== "running") return;
    TONES_HZ[kind].forEach((frequency, index) => {
      const startS = audio.currentTime + (index * TONE_S) / 2;
      const [tone, volume] = [new OscillatorNode(audio, { frequency }), new GainNode(audio, { gain: 0 })];
      volume.gain.setValueAtTime(0, startS).linearRampToValueAtTime(0.25, startS + 0.01).linearRampToValueAtTime(0, startS + TONE_S);
      tone.connect(volume).connect(audio.destination);
      tone.start(startS);
      tone.stop(startS + TONE_S);
    });
  },
};
