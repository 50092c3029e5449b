"use strict";

// A link to a query or to one of its layouts opens what it leads to.
function reveal(hash) {
  const target = document.getElementById(hash.slice(1));
  for (let folded = target?.closest("details"); folded; folded = folded.parentElement.closest("details")) {
    folded.open = true;
  }
  target?.scrollIntoView();
}
addEventListener("click", event => reveal(event.target.closest("a")?.hash ?? ""));
addEventListener("hashchange", () => reveal(location.hash));
reveal(location.hash);

const measure = document.getElementById("measure");
function showMeasure() {
  for (const choice of measure.elements) {
    document.getElementById(choice.value).hidden = !choice.checked;
  }
}
measure.addEventListener("change", showMeasure);
showMeasure();

// The combined metric, as in package metrics.
function harmonicMean(first, second, bias) {
  const divisor = bias * bias * first + second;
  return divisor === 0 ? 0 : (bias * bias + 1) * first * second / divisor;
}

function combined(outcomes, weights, { a, b, alpha, beta, triples }) {
  let sum = 0, total = 0;
  outcomes.forEach((outcome, i) => {
    total += weights[i];
    if (outcome.failed) return;
    const speed = 1 / (1 + Math.exp(a * outcome.milliseconds / Math.max(triples, 1) - b));
    sum += weights[i] * harmonicMean(speed, harmonicMean(outcome.completeness, outcome.soundness, beta), alpha);
  });
  return sum / total;
}

const scoring = document.getElementById("scoring");
function score() {
  const parameters = { triples: Number(scoring.dataset.triples) };
  for (const name of ["a", "b", "alpha", "beta"]) parameters[name] = scoring.elements[name].valueAsNumber;
  const weights = [...scoring.querySelectorAll("[name=weight]")].map(input => input.valueAsNumber);
  for (const output of document.querySelectorAll("output[data-layout]")) {
    const value = combined(outcomesByLayout[output.dataset.layout], weights, parameters);
    output.value = scoring.checkValidity() && Number.isFinite(value) ? value.toFixed(4) : "–";
  }
}
scoring.addEventListener("input", score);
scoring.addEventListener("reset", () => setTimeout(score));
scoring.addEventListener("submit", event => event.preventDefault());
