export { type FakeAnswer, type FakeCommands, fakeCommands } from "@procflow/process/testing";
