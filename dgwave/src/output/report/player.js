for (const player of document.querySelectorAll(".player:has(input)")) {
  const frames = [...player.querySelectorAll("img")];
  const slider = player.querySelector("input");
  const button = player.querySelector("button");
  let timer = null;
  const show = (index) => {
    slider.value = index;
    frames.forEach((frame, i) => (frame.hidden = i !== index));
  };
  const play = (playing) => {
    clearInterval(timer);
    timer = playing ? setInterval(() => show((slider.valueAsNumber + 1) % frames.length), player.dataset.delay) : null;
    button.textContent = playing ? "Pause" : "Play";
  };
  button.onclick = () => play(timer === null);
  slider.oninput = () => {
    play(false);
    show(slider.valueAsNumber);
  };
  show(frames.length >> 1);
  play(!matchMedia("(prefers-reduced-motion)").matches);
  player.classList.add("ready");
}
