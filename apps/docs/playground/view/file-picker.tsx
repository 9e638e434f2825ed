import { defineComponent, onMounted, onUnmounted, ref } from "vue";
import { formatSize } from "./numbers.js";

const EXAMPLE = `Orders in March;;;
;;;
id;customer;city;total
1001;Harbour Supplies;Zürich;120,50
1002;"North; Stone & Co";Kraków;75,00
1003;"The ""Copper"" Kettle";Bath;19,99
1004;Garden Light;東京;48,25
`;

interface Props {
  file: File | undefined;
  onPick(file: File): void;
}

export const FilePicker = defineComponent(
  (props: Props) => {
    const input = ref<HTMLInputElement>();
    const dragging = ref(false);

    // The whole window takes the drop, as a near miss would make the browser leave the page for the file.
    function onDrag(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      dragging.value = event.type === "dragover";
      const [file] = event.dataTransfer.files;
      if (event.type === "drop" && file) props.onPick(file);
    }

    const listening = new AbortController();
    onMounted(() => {
      for (const type of ["dragover", "dragleave", "drop"] as const)
        window.addEventListener(type, onDrag, { signal: listening.signal });
    });
    onUnmounted(() => listening.abort());

    function onChange({ target }: Event): void {
      const picker = target as HTMLInputElement;
      if (picker.files?.[0]) props.onPick(picker.files[0]);
      // Otherwise picking the same file again, after mending it, would do nothing.
      picker.value = "";
    }

    return () => (
      <div class={["picker", { dragging: dragging.value }]}>
        <p>{props.file ? `${props.file.name} (${formatSize(props.file.size)})` : "Drop a file here"}</p>
        <input ref={input} type="file" hidden onChange={onChange} />
        <button type="button" class="primary" onClick={() => input.value?.click()}>
          Pick a file
        </button>
        <button type="button" onClick={() => props.onPick(new File([EXAMPLE], "example.csv"))}>
          Try an example
        </button>
      </div>
    );
  },
  { props: ["file", "onPick"] },
);
