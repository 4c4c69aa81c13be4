const $ = id => document.getElementById(id);
const sounds = data.versions.map(version => decodePCM(version.pcm));
const rows = [...document.querySelectorAll(".version")], letters = [...$("letters").children];
const player = new Player(sounds, show);
let test = null; // the blind test under way
let chosen = 0; // the version to go back to after it
let shown = 0; // a place in the frame on show

const frameAt = (place, version = data.versions[0]) => Math.floor((place + version.delay) / version.frame);
const seconds = place => ((data.start + place) / RATE).toFixed(2);
const letterOf = place => String.fromCharCode(65 + place);

function drawPictures() {
  const pictures = sounds.map(spectrogram);
  const loudest = 5 * Math.ceil(pictures[0].reduce((a, b) => Math.max(a, b), -50) / 5);
  rows.forEach((row, i) => {
    const canvas = row.querySelector("canvas"), version = data.versions[i];
    drawSpectrogram(canvas, pictures[i], loudest);
    markFrames(canvas, version, (version.frames ?? []).flatMap((record, number) => record.pause ? [number] : []), player.length, "#4aa8ff");
    markFrames(canvas, version, version.lost ?? [], player.length, "#ff3b30");
  });
  paint($("scale"), 256, 1, x => x);
  $("quietest").textContent = loudest - RANGE_DB;
  $("loudest").textContent = "to " + loudest;
}

function describe(record, isLost) {
  if (!record) return ["The input has no pulses. Choose a rate to see them."];
  const lines = isLost ? ["This frame is lost, so the decoder makes up the sound."] : [];
  if (record.pause) lines.push(record.lsf ? `A pause: a descriptor of noise at level ${record.level}.` : "A pause: nothing is sent.");
  for (const [i, sub] of (record.subframes ?? []).entries()) {
    const pulses = sub.values.map((value, j) => (value < 0 ? "−" : "+") + sub.positions[j] + (Math.abs(value) > 1 ? "×" + Math.abs(value) : ""));
    lines.push(`Subframe ${i}: index ${sub.index}`, `Lag ${sub.lag}, pulses ${pulses.join(" ")}`);
  }
  return lines;
}

function showFrame() {
  const version = data.versions[chosen], frame = frameAt(shown, version), record = version.frames?.[frame];
  const from = Math.round(frame * version.frame - version.delay);
  const wave = sound => Array.from({length: version.frame}, (_, i) => [i, sound[from + i] ?? 0]);
  const stem = (at, value) => ({points: [[at, 0], [at, value]], color: "--pulse", width: 4});
  $("frame").textContent = `${version.name}: frame ${version.firstFrame + frame}, at ${seconds(Math.max(from, 0))} s`;
  drawLines($("wave"), version, [{points: wave(sounds[0]), color: "--faint"}, {points: wave(sounds[chosen]), color: "--accent", width: 3}]);
  drawLines($("pulses"), version, (record?.subframes ?? []).flatMap((sub, i) =>
    sub.positions.map((at, j) => stem(i * version.subframe + at * version.sample, sub.values[j]))));
  const lines = describe(record, version.lost?.includes(frame));
  $("fields").replaceChildren(...lines.map(line => Object.assign(document.createElement("p"), {textContent: line})));
}

function showPlace() {
  const place = player.place;
  $("place").value = frameAt(place);
  $("place").setAttribute("aria-valuetext", seconds(place) + " seconds");
  $("time").textContent = `${seconds(place)} / ${seconds(player.length)} s`;
  $("open").style.setProperty("--place", 100 * place / player.length + "%");
}

function show() {
  $("play").textContent = player.playing ? "Pause" : "Play";
  $("blind").textContent = test ? "End the test" : "Blind test";
  $("open").hidden = Boolean(test);
  $("test").hidden = !test;
  rows.forEach((row, i) => row.firstElementChild.setAttribute("aria-pressed", i === chosen));
  if (test) {
    letters.forEach((button, i) => button.setAttribute("aria-pressed", i === test.letter));
    $("round").textContent = `Round ${test.picks.length + 1} of ${ROUNDS}`;
    $("pick").textContent = letterOf(test.letter) + " is the input";
  }
  player.hear(test ? test.version : chosen);
  showPlace();
  showFrame();
}

function choose(place) {
  if (test) test.letter = place;
  else chosen = place;
}

function goTo(place) {
  player.seek(place);
  shown = player.place;
}

function togglePlay() {
  if (!player.playing) return player.play();
  player.pause();
  shown = player.place;
}

function toggleTest() {
  $("result").textContent = test?.verdict ?? "";
  test = test ? null : new BlindTest(data.versions.map(version => version.name));
  show();
  ($("result").textContent ? $("result") : test ? letters[0] : $("blind")).focus();
}

function pick() {
  test?.pick();
  if (test?.over) toggleTest();
}

// on runs an action for an event, and then brings the page up to date.
function on(element, kind, action) {
  element.addEventListener(kind, event => {
    action(event);
    show();
  });
}

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const step = event.shiftKey ? RATE : FRAME, digit = Number(/^Digit\d$/.test(event.code) ? event.code.slice(-1) : event.key);
  const actions = {
    // On the other controls, the space bar does what it always does.
    " ": event.target.matches("#play, #blind, #pick, #loop") ? null : togglePlay,
    arrowleft: () => goTo(player.place - step),
    arrowright: () => goTo(player.place + step),
    b: toggleTest,
    p: pick,
  };
  const action = digit >= 1 && digit <= rows.length ? () => choose(digit - 1) : actions[event.key.toLowerCase()];
  if (!action) return;
  event.preventDefault();
  if (!event.repeat || event.key.startsWith("Arrow")) action();
}

rows.forEach((row, i) => {
  on(row.firstElementChild, "click", () => choose(i));
  on(row.lastElementChild, "click", event => {
    const box = event.currentTarget.getBoundingClientRect();
    player.pause();
    choose(i);
    goTo((event.clientX - box.left) / box.width * player.length);
    player.play();
  });
});
letters.forEach((button, i) => {
  button.lastElementChild.textContent = letterOf(i);
  on(button, "click", () => choose(i));
});
on($("play"), "click", togglePlay);
on($("place"), "input", () => goTo($("place").value * FRAME));
on($("loop"), "change", () => player.seek(player.place, $("loop").checked));
on($("blind"), "click", toggleTest);
on($("pick"), "click", pick);
on(document, "keydown", onKey);
on(matchMedia("(prefers-color-scheme: dark)"), "change", showFrame);
setInterval(() => player.playing && showPlace(), 40);

$("place").max = frameAt(player.length - 1);
// After Back or a reload, a browser puts old values into the controls, later than this script and without an event.
on(window, "pageshow", () => setTimeout(() => {
  player.seek(player.place, $("loop").checked);
  showPlace();
}));
drawPictures();
show();
