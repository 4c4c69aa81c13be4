const data = JSON.parse(document.getElementById("data").textContent);
// The controls move by the frames of the four rates. Those start DELAY samples early, because of the encoder's look-ahead.
const RATE = data.rate, FRAME = data.versions[0].frame, DELAY = data.versions[0].delay;

function decodePCM(base64) {
  const bytes = atob(base64), samples = new Float32Array(bytes.length / 2);
  for (let i = 0; i < samples.length; i++) {
    samples[i] = ((bytes.charCodeAt(2 * i) << 16) | (bytes.charCodeAt(2 * i + 1) << 24)) / 2 ** 31;
  }
  return samples;
}

// A Player runs all the sounds in step and lets one be heard, so a switch keeps the place to the sample.
class Player {
  heard = 0;
  loop = true;
  #sounds; #onEnd; #context; #buffers; #gains;
  #sources = [];
  #from = 0;
  #since = 0;

  constructor(sounds, onEnd) {
    this.#sounds = sounds;
    this.#onEnd = onEnd;
    this.length = sounds[0].length;
  }

  get playing() { return this.#sources.length > 0; }

  // place counts samples.
  get place() {
    if (!this.playing) return this.#from;
    const place = this.#from + Math.round(Math.max(this.#context.currentTime - this.#since, 0) * RATE);
    return this.loop ? place % this.length : Math.min(place, this.length - 1);
  }

  // A browser allows sound only once the listener has asked for it.
  #connect() {
    // An iPhone takes Web Audio for a sound effect, which its silent switch mutes, unless it is told.
    if (navigator.audioSession) navigator.audioSession.type = "playback";
    // At its own rate, a context would resample the buffers crudely, and that would be heard.
    const context = this.#context = new AudioContext({sampleRate: RATE});
    this.#buffers = this.#sounds.map(sound => {
      const buffer = context.createBuffer(1, sound.length, RATE);
      buffer.copyToChannel(sound, 0);
      return buffer;
    });
    this.#gains = this.#sounds.map((_, i) => new GainNode(context, {gain: Number(i === this.heard)}));
    this.#gains.forEach(gain => gain.connect(context.destination));
  }

  play() {
    if (!this.#context) this.#connect();
    this.#context.resume();
    // A start that is still to come is the same for all.
    this.#since = this.#context.currentTime + 0.02;
    this.#sources = this.#buffers.map((buffer, i) => {
      const source = new AudioBufferSourceNode(this.#context, {buffer, loop: this.loop});
      source.connect(this.#gains[i]);
      return source;
    });
    this.#sources.forEach(source => source.start(this.#since, this.#from / RATE));
    this.#sources[0].onended = () => {
      this.pause();
      this.#from = 0;
      this.#onEnd();
    };
  }

  pause() {
    this.#from = this.place;
    for (const source of this.#sources.splice(0)) {
      source.onended = null;
      source.stop();
    }
  }

  seek(place, loop = this.loop) {
    const playing = this.playing;
    this.pause();
    this.#from = Math.min(Math.max(Math.round(place), 0), this.length - 1);
    this.loop = loop;
    if (playing) this.play();
  }

  // hear fades over in a few milliseconds, so that no click gives a switch away.
  hear(sound) {
    this.heard = sound;
    this.#gains?.forEach((node, i) => node.gain.setTargetAtTime(Number(i === sound), this.#context.currentTime, 0.003));
  }
}
