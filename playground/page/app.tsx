import { effect } from "@preact/signals";
import type { VNode } from "preact";
import { VERSION } from "../../emit/version.js";
import { Activity } from "./activity.js";
import { CorePanel } from "./core-panel.js";
import { OptionsForm } from "./options-form.js";
import { families, unit } from "./state/core.js";
import { stored } from "./state/stored.js";
import { UnitChooser } from "./unit-chooser.js";

const theme = stored(() => localStorage, "theme", "");
effect(() => {
  document.documentElement.style.colorScheme = theme.value;
});

function Banner(): VNode {
  const choose = ({ currentTarget }: { currentTarget: HTMLSelectElement }): void => {
    theme.value = currentTarget.value;
  };
  return (
    <header class="banner">
      <img src="icon.svg" alt="" width={26} height={26} />
      <h1>digitloom</h1>
      <p class="hint">
        Verified Verilog for computer arithmetic. It all runs in this page, and nothing is sent anywhere.
      </p>
      <span class="spacer" />
      <a class="hint" href="licences.txt" title={`digitloom ${VERSION}`}>
        Licences
      </a>
      <select aria-label="Colours" value={theme.value} onChange={choose}>
        <option value="">Auto</option>
        <option value="light">Light</option>
        <option value="dark">Dark</option>
      </select>
    </header>
  );
}

export function App(): VNode {
  return (
    <div class="app">
      <Banner />
      <section class="request" aria-label="Request">
        {families.value.length > 0 && <UnitChooser />}
        {unit.value && <OptionsForm key={unit.value.name} unit={unit.value} />}
      </section>
      <CorePanel />
      <Activity />
    </div>
  );
}
