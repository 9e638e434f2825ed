import { createMultibyteEncoder } from "@exodus/bytes/multi-byte.js";
import { createSinglebyteEncoder } from "@exodus/bytes/single-byte.js";
import { expect, test } from "vitest";
import { describeGuess, guessEncoding } from "../../src/encoding/guess.js";
import { loadRecoder } from "../../src/encoding/recoder.js";

const MULTI_BYTE = ["euc-kr", "shift_jis", "euc-jp", "gb18030", "big5"];
const encode = (text, encoding) =>
  (MULTI_BYTE.includes(encoding) ? createMultibyteEncoder : createSinglebyteEncoder)(encoding)(text);

/** Every chunk is borrowed: its buffer is overwritten once the recoder has had it. */
async function recode(bytes, label, size = bytes.length) {
  const guesses = [];
  const recoder = await loadRecoder(label, (guess) => guesses.push(guess));
  const pieces = [];
  for (let at = 0; at < bytes.length; at += size) {
    const chunk = Uint8Array.from(bytes.subarray(at, at + size));
    for (const piece of recoder.write(chunk)) pieces.push(Buffer.from(piece));
    chunk.fill(0x3f);
  }
  for (const piece of recoder.end()) pieces.push(Buffer.from(piece));
  return { output: Buffer.concat(pieces), guesses, decodedFrom: recoder.decodedFrom() };
}

test.each([
  ["euc-kr", `이름,도시\n${"김철수,서울\n".repeat(200)}커피샾,부산\n`],
  ["euc-kr", "id,menu\n1,똠얌꿍\n2,김치찌개\n"],
  ["shift_jis", "名前,年齢\n田中,30\n"],
  ["shift_jis", "id,kana\n1,ﾔﾏﾀﾞ ﾀﾛｳ\n"],
  ["shift_jis", "東京,1\n".repeat(500)],
  ["euc-jp", "品名,数量\nりんご,3\n"],
  ["gb18030", "姓名,城市\n张伟,北京\n"],
  ["gb18030", `id,sex\n${"1,女\n2,女\n3,男\n".repeat(20)}`],
  ["big5", "姓名,城市\n陳大文,台北\n"],
  ["windows-1251", "имя;город\nИван;Москва\n"],
  ["windows-1251", "id,status\n".concat("1,ОПЛАЧЕНО\n".repeat(300))],
  ["koi8-r", "имя,город\nИван,Москва\n"],
  ["ibm866", "Товар,Цена\nХлеб,40\n"],
  ["windows-1253", "όνομα,πόλη\nΝίκος,Αθήνα\n"],
  ["windows-1255", "שם,עיר\nדוד,ירושלים\n"],
  ["windows-1256", "الاسم,المدينة\nأحمد,القاهرة\n"],
  ["windows-874", "ชื่อ,เมือง\nสมชาย,กรุงเทพ\n"],
  ["windows-1250", "imię;miasto\nPaweł;Łódź\n"],
  ["windows-1254", "ad,şehir\nAyşe,İstanbul\nÇağrı,Muğla\n"],
  ["windows-1252", "name,price\nMüller,5 €\nJosé,£3\n"],
  ["windows-1252", "size,note\n5×7,it’s 20°C\n"],
])("auto reads %s (%#), wherever chunks are cut", async (encoding, text) => {
  for (const size of [1, 7, undefined]) {
    const { output, guesses } = await recode(encode(text, encoding), "auto", size);
    expect(output.toString()).toBe(text);
    expect(guesses).toMatchObject([{ encoding, byte: text.search(/[^\0-\x7f]/) + 1 }]);
  }
});

const SIGNS = [
  ..."£# £#.50 #£ £#k US£# ¥# ¥#00 #¢ €# #€ §# §§# #° #°C #°F #°N N°# #µg #µm #µS/cm ±# #±2 #m² #m³".split(
    " ",
  ),
  ..."#cm³ #² #½ #¼ #×4 ©199# Acme#® Acme#™ “Item#” ‘Item#’ #–9 Mon–Fri# #—none it’s# wait#…".split(" "),
  ...[
    "#\u00a0000",
    "#\u00a0€",
    "£\u00a0#",
    "#\u00a0kg",
    "#\u00a0°C",
    "£#–£9",
    "#µg/m³",
    "Café £#",
    "yes—maybe#",
  ],
];

test.each(SIGNS)("%s is Western, in one row or in many", async (pattern) => {
  for (const length of [1, 5, 400]) {
    const rows = Array.from({ length }, (_, at) => `tea,${pattern.replace("#", at + 1)}\n`);
    const guess = await guessEncoding(encode(`item,value\n${rows.join("")}`, "windows-1252"));
    expect([length, guess.encoding]).toEqual([length, "windows-1252"]);
  }
});

test.each([
  ..."£¥¢€§°µ±²½×©®™–—\u00a0".split("").map((sign) => `item,unit (${sign})\ntea,1\n`),
  "Time,Temp °C,Cond µS/cm\n1,20.5,400\n",
  "Temp [°C],Area m²,Flow m³/h,Dose µL,price_£,£m\n",
  "sign\n£\n¥\n€\n¢\n§\n",
  "note\n“I don’t know.” – O’Brien\n",
])("signs without digits are Western: %j", async (text) => {
  expect((await guessEncoding(encode(text, "windows-1252"))).encoding).toBe("windows-1252");
});

test("prices in pounds leave no doubt", async () => {
  const guess = await guessEncoding(encode("tea,£1.50\ncake,£2.00\npie,£3.25\n", "windows-1252"));
  expect(describeGuess(guess)).toBe("Reading the text as windows-1252.");
});

test.each([
  ["windows-1250", "name\nŁukasz\nMichał\n"],
  ["windows-1250", "cena\n5 zł\n10zł\n12zł\n"],
  ["windows-1250", "Łódź,20°C\n"],
  ["windows-1251", "вес\n5г\n10г\n20°C\n"],
  ["macintosh", "María,García,López,Muñoz,Jesús\n"],
  ["windows-1251", "Јован,Београд\n"],
  ["ibm866", "вес\n5г\n10г\n"],
  ["shift_jis", "id,sex\n1,男\n2,女\n"],
  ["shift_jis", "2020年,東京都\n"],
  ["euc-kr", "id,sex\n1,남\n2,여\n"],
  ["big5", "id,city\n1,台北\n2,台中\n"],
])("letters with the bytes of signs stay %s: %j", async (encoding, text) => {
  expect((await guessEncoding(encode(text, encoding))).encoding).toBe(encoding);
});

test("a close choice shows a word in its rivals, however often the word is repeated", async () => {
  const guess = await guessEncoding(encode("1,Córdoba,Mercoledì\n".repeat(900), "windows-1252"));
  expect(describeGuess(guess)).toBe(
    'Reading the text as windows-1252. The choice is close: "Mercoledì" would be "Mercoledě" in windows-1250.',
  );
  expect((await guessEncoding(encode("Оплата по счету за услуги", "windows-1251"))).rivals).toEqual([]);
});

test.each([
  ["euc-kr", "8c63", "똠"],
  ["big5", "87408862", "䏰Ê̄"],
])("%s has the whole of its table", async (label, hex, text) => {
  expect((await recode(Buffer.from(hex, "hex"), label, 1)).output.toString()).toBe(text);
});

test("invalid and unfinished characters become a byte that a parser refuses", async () => {
  const { output, decodedFrom } = await recode(Buffer.from("61ff2cb0", "hex"), "korean");
  expect([output.indexOf(0xff), output.lastIndexOf(0xff), decodedFrom]).toEqual([1, 5, "euc-kr"]);
});

test.each([
  ["auto", Buffer.from("a,é東\n")],
  ["auto", Buffer.concat([Buffer.from("é,ü,ñ,caf"), Buffer.of(0xe9)])],
  ["auto", Buffer.concat([Buffer.from("José\n".repeat(50)), Buffer.of(0xe9)])],
  ["auto", Buffer.from("a,é\n", "utf16le")],
  ["auto", Buffer.from(`a${"東".repeat(30_000)}`)],
  ["euc-kr", Buffer.from("\ufeff한")],
  ["big5", Buffer.from("\ufeff中", "utf16le")],
])("%s lets Unicode pass (%#)", async (label, bytes) => {
  for (const size of [1, undefined]) {
    const { output, guesses } = await recode(bytes, label, size);
    expect([output.equals(bytes), guesses]).toEqual([true, []]);
  }
});
