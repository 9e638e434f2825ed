import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { $ } from "../src/index.js";
import { runSettings } from "../src/options.js";
import { splitTemplate } from "../src/script/template.js";
import { scratchFolder, startProgram } from "./children.js";

/** The words and warnings of a template, in which each § stands for a value. */
function read(text, ...values) {
  const raw = text.split("§");
  const doubts = [];
  const words = splitTemplate(Object.assign([...raw], { raw }), values, runSettings({}), doubts);
  return { words, doubts };
}

const asItStands = (text) => ({ words: text.trim().split(/\s+/), doubts: [] });

test("a second command or a comment deletes nothing", () => {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, "b"));
  writeFileSync(join(cwd, "keep.txt"), "");
  expect(
    () => $({ cwd })`rm -rf a
                     mkdir b`,
  ).toThrow(/second command.*begins with mkdir/);
  expect(() => $({ cwd })`rm -f tmp.txt # but not keep.txt`).toThrow(/comment/);
  expect(() => $({ cwd })`true`.pipe`rm -f tmp.txt # keep.txt`).toThrow(/comment/);
  expect(["b", "keep.txt"].map((name) => existsSync(join(cwd, name)))).toEqual([true, true]);
});

describe("lines", () => {
  test.each([
    "rm -rf a\nmkdir b",
    "rm -rf a\r\nmkdir b",
    "\n  rm -rf a\n\n  mkdir b\n",
    "rm -rf a\n    mkdir b",
    "sudo rm -rf a\n    mkdir b",
    "\n  rm -rf a\n  ls\n",
    "\n  rm a\n    -rf\n  mkdir b\n",
    "\n  rm -rf \\\n    a\n  mkdir b\n",
    "\n  git add .\n  node publish.js\n",
    "not-installed a\n  not-installed b",
    "rm -rf a\n  cd b",
    "pwd\n  mkdir b",
  ])("%j is refused as two commands", (text) => {
    expect(() => read(text)).toThrow(/second command needs a shell/);
  });

  test("a program may be a value, a path, or in node_modules/.bin", () => {
    expect(() => read("§ a.js\n§ b.js", "/bin/node", "/bin/node")).toThrow(/second command/);
    const cwd = scratchFolder();
    mkdirSync(join(cwd, "node_modules/.bin"), { recursive: true });
    for (const file of ["build.sh", "node_modules/.bin/bundle"])
      writeFileSync(join(cwd, file), "", { mode: 0o755 });
    expect(
      () => $({ cwd })`rm -rf a
      ./build.sh a`,
    ).toThrow(/second command/);
    expect(
      () => $({ cwd })`rm -rf a
      bundle src`,
    ).toThrow(/second command/);
  });

  test.each([
    "tar czf out.tgz\n  src docs\n  README.md",
    "tar czf out.tgz\nsrc docs\nREADME.md",
    "docker run\n  --rm\n  node\n  ls -l",
    "\n  docker run\n  --rm image\n  ls -l\n",
    "\n  timeout 5\n    node main.js\n",
    "\n  rm -rf\n    dist\n    test\n",
    "git\n  diff --stat",
    "npm\n  install",
    "make\n  CC=gcc all",
  ])("%j is one command", (text) => {
    expect(read(text)).toEqual(asItStands(text));
  });

  test("a value or a quoted word is never taken for a program", () => {
    expect(read("grep -r\n§ src\n'ls' a", "grep")).toEqual(asItStands("grep -r grep src ls a"));
    expect(read("echo 'a\nmkdir b'").words).toEqual(["echo", "a\nmkdir b"]);
  });

  test.each(["npm run\n  test", "timeout 5\n  node main.js", "git -C site\n  diff --stat", "pwd\nls"])(
    "%j may be either, so it runs with a warning",
    (text) => {
      expect(read(text)).toEqual({
        ...asItStands(text),
        doubts: [expect.stringMatching(/not a second command/)],
      });
    },
  );

  test("a backslash joins any line, as the messages advise", () => {
    expect(read("rm -rf a \\\nmkdir b")).toEqual(asItStands("rm -rf a mkdir b"));
    expect(read("npm run \\\n  test")).toEqual(asItStands("npm run test"));
  });
});

describe("#", () => {
  test.each([
    "rm -f tmp.txt # keep.txt",
    "rm -f tmp.txt #but not keep.txt",
    "rm -f tmp.txt ## keep.txt",
    "rm tmp.txt -f # keep.txt",
    "rm tmp.txt # -r is not needed",
    "rm tmp.txt # don't add more",
    "docker compose up -d # start it",
    "\n  # clean up\n  rm a",
    "rm -f a\n  #keep.txt\n  b",
    "cut -d # -f1 a.txt # the first column",
  ])("%j is refused as a comment", (text) => {
    expect(() => read(text)).toThrow(/^# needs a shell/);
  });

  test.each([
    "cut -d # -f1",
    "cut -f1 -d # a.txt b.txt",
    "/usr/bin/sort -t # a.txt",
    "grep -v # a.txt",
    "tr # x",
    "tr x #",
    "tool --separator # a.txt",
    "tool -x # -y",
    "tool --channel #general",
    "gh issue view #12 and more",
    "convert -fill #ff0000 a.png b.png",
    "curl https://example.com/#top a#b",
  ])("%j has an argument", (text) => {
    expect(read(text)).toEqual(asItStands(text));
  });

  test("may be either before one word, and is text in quotes or before a value", () => {
    expect(read("post #general hello").doubts).toEqual([expect.stringMatching(/not a comment/)]);
    expect(read(`echo '#' a "# b" #§ c d`, 1)).toEqual({
      words: ["echo", "#", "a", "# b", "#1", "c", "d"],
      doubts: [],
    });
  });
});

describe("what a shell would expand", () => {
  const braced = ["$", "{HOME}"].join("");

  test.each([
    ["mkdir src/{a,b}", ["src/{a,b}"], "array"],
    ["touch {1..3}.txt", ["{1..3}.txt"], "array"],
    ["ls ~", ["~"], "homedir"],
    ["rm file?.txt", ["file?.txt"], "List the files"],
    ["rm file[0-9].txt", ["file[0-9].txt"], "List the files"],
    ['mkdir "$HOME/out"', ["$HOME/out"], "process.env.HOME"],
    [`mkdir "\\${braced}/out"`, [`${braced}/out`], "process.env.HOME"],
    ['echo "$(date)"', ["$(date)"], ".line()"],
    ["rm a \\ \n  mkdir b", ["a", " ", "mkdir", "b"], "Remove the space"],
    ["tar --exclude=§", ["--exclude=x", "y"], "map()"],
    ["rm §.bak", ["x", "y.bak"], "map()"],
  ])("%j runs as it stands, with a warning", (text, args, advice) => {
    const { words, doubts } = read(text, ...(text.includes("§") ? [["x", "y"]] : []));
    expect([words.slice(1), doubts]).toEqual([args, [expect.stringContaining(advice)]]);
  });

  test("an empty array that leaves its text alone gets a warning too", () => {
    expect(read("rm -r build/§", []).doubts).toHaveLength(1);
  });

  test.each([
    `ls '{a,b}' "~" 'file?.txt' '$HOME' "\\$HOME"`,
    'sudo /bin/sh -c "echo $HOME"',
    'ssh host "ls $HOME"',
    'awk "{print $1}"',
    "find . -exec ls {} + HEAD~2 @{u} --format={{.A}},{{.B}}",
    "curl https://example.com/a?b api/items?page=2",
    "tr [a-z] ? .[0]",
  ])("%j gets none", (text) => {
    expect(read(text).doubts).toEqual([]);
  });

  test("values get none, and stay out of the message", () => {
    expect(read('a § § "§" --b=§', "{a,b}", ["~", "x?.y"], ["c", "d"], ["e"]).doubts).toEqual([]);
    expect(read("a §{b,c}", "secret").doubts).toEqual([expect.stringContaining('"…{b,c}"')]);
  });

  test("a command in a loop warns once, with the caller's line", async () => {
    const { stdout, stderr } = await startProgram("\nfor (const n of [1, 2]) await $`echo {a,b} $" + "{n}`;")
      .done;
    expect([stdout, stderr.match(/Warning:/g).length]).toEqual(["{a,b} 1\n{a,b} 2\n", 1]);
    expect(stderr).toMatch(/"\{a,b\}" is not expanded.*\n.*started at .*:3:\d+/);
  });
});
