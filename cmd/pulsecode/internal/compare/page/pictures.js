const FFT_SIZE = 256, BINS = FFT_SIZE / 2, RANGE_DB = 70, MOST_COLUMNS = 1600;
const HANN = Float32Array.from({length: FFT_SIZE}, (_, i) => Math.sin(Math.PI * (i + 0.5) / FFT_SIZE) ** 2);

// fft transforms in place, and leaves the bins in bit-reversed order.
function fft(re, im) {
  for (let half = FFT_SIZE / 2; half >= 1; half /= 2) {
    for (let k = 0; k < half; k++) {
      const cos = Math.cos(Math.PI * k / half), sin = -Math.sin(Math.PI * k / half);
      for (let a = k, b = k + half; a < FFT_SIZE; a += 2 * half, b += 2 * half) {
        const x = re[a] - re[b], y = im[a] - im[b];
        re[a] += re[b];
        im[a] += im[b];
        re[b] = x * cos - y * sin;
        im[b] = x * sin + y * cos;
      }
    }
  }
}
const REVERSED = Array.from({length: BINS}, (_, bin) => parseInt([...(bin + FFT_SIZE).toString(2).slice(1)].reverse().join(""), 2));

// spectrogram returns the level of each bin of each column, in dB relative to a full-scale sine.
function spectrogram(sound) {
  const columns = Math.min(Math.ceil(sound.length / 32), MOST_COLUMNS), levels = new Float32Array(columns * BINS);
  for (let column = 0; column < columns; column++) {
    const from = Math.round((column + 0.5) * sound.length / columns) - FFT_SIZE / 2;
    const re = HANN.map((weight, i) => weight * (sound[from + i] ?? 0) * 4 / FFT_SIZE), im = new Float32Array(FFT_SIZE);
    fft(re, im);
    REVERSED.forEach((at, bin) => { levels[column * BINS + bin] = 10 * Math.log10(re[at] ** 2 + im[at] ** 2 + 1e-14); });
  }
  return levels;
}

// SHADES goes from black over purple and orange to pale yellow, and grows lighter all the way.
const SHADES = Array.from({length: 256}, (_, shade) => {
  const stops = [[4, 4, 16], [70, 20, 110], [180, 55, 95], [245, 140, 30], [255, 250, 190]];
  const at = shade / 64, low = Math.floor(at);
  return [...stops[low].map((value, i) => value + (stops[low + 1][i] - value) * (at - low)), 255];
});

function paint(canvas, width, height, shadeAt) {
  Object.assign(canvas, {width, height});
  const image = new ImageData(width, height);
  for (let i = 0; i < width * height; i++) {
    image.data.set(SHADES[Math.min(Math.max(Math.round(shadeAt(i % width, Math.floor(i / width))), 0), 255)], 4 * i);
  }
  canvas.getContext("2d").putImageData(image, 0, 0);
}

function drawSpectrogram(canvas, levels, loudest) {
  paint(canvas, levels.length / BINS, BINS, (x, y) => 255 * (1 + (levels[x * BINS + BINS - 1 - y] - loudest) / RANGE_DB));
}

function markFrames(canvas, version, frames, samples, color) {
  const pen = canvas.getContext("2d"), scale = canvas.width / samples;
  pen.fillStyle = color;
  for (const frame of frames) pen.fillRect(Math.floor((frame * version.frame - version.delay) * scale), 0, Math.ceil(version.frame * scale) + 1, 8);
}

// drawLines clears a canvas of one frame's width, and draws lines of [sample, value] on it, scaled to fill it.
function drawLines(canvas, {frame, subframe}, lines) {
  const pen = canvas.getContext("2d"), style = getComputedStyle(canvas);
  const peak = Math.max(1e-4, ...lines.flatMap(line => line.points.map(([, value]) => Math.abs(value))));
  const borders = Array.from({length: Math.round(frame / subframe) - 1}, (_, i) => (i + 1) * subframe - 0.5);
  const axes = [[[0, 0], [frame, 0]], ...borders.map(at => [[at, -peak], [at, peak]])].map(points => ({points, color: "--line"}));
  pen.clearRect(0, 0, canvas.width, canvas.height);
  for (const {points, color, width = 2} of [...axes, ...lines]) {
    Object.assign(pen, {strokeStyle: style.getPropertyValue(color), lineWidth: width, lineJoin: "round"});
    pen.beginPath();
    for (const [at, value] of points) pen.lineTo((at + 0.5) * canvas.width / frame, (0.5 - 0.46 * value / peak) * canvas.height);
    pen.stroke();
  }
}
