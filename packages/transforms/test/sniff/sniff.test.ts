import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sniff } from "../../src/sniff/sniff.js";

const of = (text, known?) => sniff(Buffer.from(text), known);

describe("the separator", () => {
  test.each([
    ["a,b\n1,2\n", ","],
    ["a;b\n1;2\n", ";"],
    ["a\tb\n1\t2\n", "\t"],
    ["a|b\r1|2\r", "|"],
    ["a;b;c", ";"],
    ['"#""|",1;\n""\na; ', ","],
    ["kg;eur\n1,5;2,25", ";"],
    ["1,5;2,25\n3,5;4,75\n", ";"],
    ["1,5\t2,25\n3,5\t4,75\n", "\t"],
    ["item;price, net\ntea;1.200,50 €\njam;2,25 €\n", ";"],
    ["Sales, 2031\nitem;price\ntea;1,5\njam;2,5\n", ";"],
    ["tea;68,527.00\njam;1,136.85\n", ";"],
    ["Prices, net\ntea;1,5\njam;2,5\n", ";"],
    ["Trips, by name\nname;cost, net\nLee, Al, Jr;1\nRoe, Jo;2\n", ";"],
    ["name;age\nLee, Al;42\nRoe, Jo;7\n", ";"],
    ["1;Main St, Bath;x\n2;High St, York;y\n3;Low St, Hull;z\n", ";"],
    ['"a,b";"c,d"\n"e,f";"g,h"\n', ";"],
    ['a;b\n"1\n,,,\n,,,\n";2\n', ";"],
    ['size;n\n3" nail;8\n5" bolt;2\n', ";"],
    ["a;b;c\n1;2\n3;4;5;6\n7;8;9\n", ";"],
    ["a;b\n\n;\n1;2\n\n", ";"],
    ["id\ttags\n1\ta,b,c\n2\td;e\n", "\t"],
    ["x\t1,2\t3,4\t5,6\n".repeat(9), "\t"],
    ['id name\n1 "Al Lee"\n2 "Jo Roe"\n', " "],
    ['"a":"b"\n"1":"2"\n', ":"],
    ["id,tags\n1,a;b;c\n2,d;e;f\n", ","],
    ["id,tags,note\n1,a;b;c\n2,d;e;f\n3,g;h;i\n", ","],
    ["Id, Tags\n1, a;b;c\n2, d;e;f\n3, g;h;i\n4, j;k;l\n", ","],
    ["a;b,c;d\ne;f,g;h\n", ","],
    ['a, "b; c"\n1, "2; 3"\n', ","],
  ])("of %j is %j", (text, separator) => {
    expect(of(text).separator).toBe(separator);
  });

  test.each([
    "",
    "\n\n",
    "name\nAl\nJo\n",
    "full name\nAl Lee\nJo Roe\n",
    "tags\na;b\nc;d\ne;f\n",
    "tags\na|b|c\nd|e\nf\n",
    "note\na\tb\nc\td\n",
    "a;b\nc\nd\ne\n",
    "10:30:00\n11:45:00\n",
    '"a;b"\n"c;d"\n',
    'quote\nsay "hi"\nsay "bye"\n',
    "'a' 'b'\n'c' 'd'\n",
    "name\nLee, Al\nRoe, Jo\n",
  ])("of the one column %j is a comma, and no row is a title", (text) => {
    expect(of(text)).toMatchObject({ separator: ",", skipLines: 0 });
  });

  test("is read from a sep= line, which is not counted as a title", () => {
    expect(of("\ufeffsep=|\r\na,b|c\r\n")).toMatchObject({
      separator: "|",
      skipLines: 0,
      columns: ["a,b", "c"],
    });
    expect(of("sep=;\nReport\na;b\n1;2\n")).toMatchObject({ separator: ";", skipLines: 1 });
  });

  test("of comma-separated text is a comma, whatever the values hold", () => {
    const cell = fc.string({ unit: fc.constantFrom(..."ab1 ;;\t|,\"'\n:"), maxLength: 6 });
    const table = fc
      .integer({ min: 1, max: 4 })
      .chain((width) => fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1 }));
    const write = (row) => {
      const special = row.length === 1 ? /[",\n;\t|]|^$/ : /[",\n]/;
      return `${row.map((text) => (special.test(text) ? `"${text.replaceAll('"', '""')}"` : text))}\n`;
    };
    fc.assert(
      fc.property(table, (rows) => {
        const dialect = of(rows.map(write).join(""), { skipLines: 0 });
        expect(dialect).toMatchObject({ separator: ",", quote: '"', columns: rows[0] });
      }),
      { seed: 1, numRuns: 3000 },
    );
  });
});

describe("a title", () => {
  test.each([
    ["Report\nkg;eur\n1,5;2,25", 1, "kg"],
    ["Report\n\nname;city\nAl;Bath\n", 2, "name"],
    ["Staff List\nname,city\nAl,Bath\n", 1, "name"],
    ["Report;;\r\n;;\r\nname;city;land\r\nAl;Bath;UK\r\n", 2, "name"],
    ["Prices,\nitem,eur\ntea,3\n", 1, "item"],
    [",,Report,\nid,a,b,c\n1,x,y,z\n", 1, "id"],
    ["Sales, by town\ntown,year,total\nBath,2031,3\n", 1, "town"],
    ["Population\ntown,2031,2030\nBath,94,93\n", 1, "town"],
    ['"Two\nlines"\n\nid,n\n1,2\n', 3, "id"],
    ["# made by a tool, at night\n# in kg\nid,n\n1,2\n", 2, "id"],
    [";;\na;b;c\n1;2;3\n", 1, "a"],
    ["Account;Giro\nOwner;Al Lee\nBalance;1,50\n\nDate;Text;Sum\n01.02.2031;Tea;-1,50\n", 4, "Date"],
    ["From:,2031-01-01\nid,a,b,c,d\n1,2,3,4,5\n", 1, "id"],
    [`${"A line of notes\n".repeat(12)}id;n\n1;2\n3;4\n`, 12, "id"],
    [`${"# a note\n".repeat(60)}id;n\n1;2\n3;4\n`, 60, "id"],
  ])("is found in %j", (text, skipLines, first) => {
    const dialect = of(text);
    expect([dialect.skipLines, dialect.columns[0]]).toEqual([skipLines, first]);
  });

  test.each([
    "\n\na,b\n1,2\n",
    ",a\nx,y\n1,2\n",
    ",,\n1,2,3\n",
    "name,\nAl,3\nJo,4\n",
    "name,\nAl,Bath\nJo,York\n",
    "id,,\na,b,c\nd,e,f\n",
    "name\nAl,2001\nJo,1999\n",
    "a,b\nx,y,z\n1,2,3\n",
    "name,age,city\nAl,,\nJo,x,y\n1,2,3\n",
    "1,,\nx,y,z\n2,3,4\n",
    "Name;Age\nAl;3\nJo;4\n\nx;y;z\n1;2;3\n",
    "# x,y\n1,2\n3,4\n",
    "Full Name,,\nAl,UK,x\nJo,UK,y\n",
  ])("is not seen in %j", (text) => {
    expect(of(text).skipLines).toBe(0);
  });
});

describe("the quote", () => {
  test.each([
    ["'a','b'\n'1','x, y'\n", "'"],
    ["'a','b'\n1,2\n", "'"],
    ["'a','b'\nx,y\n", '"'],
    ["id;name\n1;'Lee; Al'\n2;Jo\n", "'"],
    ["id,name\n1,'Al'\n2,'Jo'\n", '"'],
    ["id,name\n1,'t Hart\n2,the Joneses'\n", '"'],
    ["'00501,a\n'00502,b\n", '"'],
    ["a,b\n'1,2'\n", '"'],
  ])("of %j is %s", (text, quote) => {
    expect(of(text).quote).toBe(quote);
  });
});

describe("the encoding", () => {
  const text = "Größe\tn\r\n1\t2\r\n";
  test.each([
    ["utf-8", Buffer.from(`\ufeff${text}`)],
    ["utf-16le", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["utf-16be", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["utf-16le", Buffer.from(text, "utf16le")],
    ["windows-1252", Buffer.from(text, "latin1")],
  ])("%s is recognised", (encoding, bytes) => {
    expect(sniff(bytes)).toEqual({
      separator: "\t",
      quote: '"',
      encoding,
      skipLines: 0,
      columns: ["Größe", "n"],
    });
  });

  test("windows-1252 has the euro sign", () => {
    expect(sniff(Buffer.from("\x80;n\n1;2\n", "latin1")).columns).toEqual(["€", "n"]);
  });
});

test("what is known is taken as given", () => {
  expect(of("a;b,c\n1;2,3\n", { separator: ";" }).columns).toEqual(["a", "b,c"]);
  expect(of("Report\na;b\n1;2\n", { skipLines: 0 })).toMatchObject({ separator: ";", columns: ["Report"] });
  expect(of('x,"y\nx,y\na;b\n', { skipLines: 2 })).toMatchObject({ separator: ";", skipLines: 2 });
  expect(of("% a,b\n% c,d\na;b\n", { comment: "%" })).toMatchObject({ separator: ";", skipLines: 0 });
  expect(of('"a";b\n1;2\n', { quote: false }).columns).toEqual(['"a"', "b"]);
  expect(of('"a\\";x";b\n1;2\n', { escape: "\\" }).columns).toEqual(['a";x', "b"]);
  expect(sniff(Buffer.from([0xe0, 59, 97]), { encoding: "windows-1251" }).columns).toEqual(["а", "a"]);
});

test("a sample may be cut anywhere after its first row of data", () => {
  const head = "Bericht;;\nStadt;Notiz;Preis\nKöln;x;1,5\n";
  const bytes = Buffer.from(head + 'Zürich;"a, b\nc, d, e";2,25 €\n'.repeat(4));
  for (let end = Buffer.byteLength(head); end <= bytes.length; end++) {
    expect(sniff(bytes.subarray(0, end))).toMatchObject({ separator: ";", encoding: "utf-8", skipLines: 1 });
  }
});

test("a header of 100,000 columns is read whole", () => {
  const names = Array.from({ length: 100_000 }, (_, index) => `c${index}`);
  expect(of(`${names.join(";")}\n${names.map(() => 1).join(";")}\n`).columns).toEqual(names);
});

test.each(['"a"b,', '"', " ", "1", "1,", "'", "\n", '" ', ', "x'])("a megabyte of %j is sniffed", (piece) => {
  expect(of(`;${piece.repeat(2 ** 20 / piece.length)}`).separator).toHaveLength(1);
});

test("any bytes give a dialect", () => {
  const bytes = fc.array(fc.constantFrom(0, 9, 10, 13, 32, 34, 35, 39, 44, 49, 59, 65, 0xfe, 0xff), {
    size: "medium",
  });
  fc.assert(
    fc.property(bytes, (codes) => sniff(Uint8Array.from(codes)).separator.charCodeAt(0) < 128),
    { seed: 2, numRuns: 2000 },
  );
});

test("text in place of bytes is refused", () => {
  expect(() => sniff("a,b")).toThrow(/needs a Uint8Array.*TextEncoder/);
});
