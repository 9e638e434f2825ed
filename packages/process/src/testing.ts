export { type FakeAnswer, type FakeCommands, fakeCommands } from "./testing/fake-commands.js";
