import { defineComponent, ref, watch } from "vue";

interface Props {
  id: string;
  label: string;
  text: string;
  placeholder: string;
  suggestions: string[] | undefined;
  onCommit(text: string): void;
}

/** A field that holds what is being typed by itself, so that news from a worker cannot wipe it. */
export const TextField = defineComponent(
  (props: Props) => {
    const draft = ref(props.text);
    watch(
      () => props.text,
      (text) => {
        draft.value = text;
      },
    );
    function onInput({ target }: Event): void {
      draft.value = (target as HTMLInputElement).value;
    }
    return () => (
      <>
        <input
          id={props.id}
          aria-label={props.label}
          value={draft.value}
          placeholder={props.placeholder}
          list={`${props.id}-suggestions`}
          autocapitalize="off"
          spellcheck={false}
          onInput={onInput}
          onChange={() => props.onCommit(draft.value)}
        />
        <datalist id={`${props.id}-suggestions`}>
          {props.suggestions?.map((text) => (
            <option value={text} />
          ))}
        </datalist>
      </>
    );
  },
  { props: ["id", "label", "text", "placeholder", "suggestions", "onCommit"] },
);
