// How unlikely a word is in Korean, Japanese or Chinese, in bits. Each national standard has a block of everyday
// characters and one of rare ones. The lists here add the commonest, with those of names, places and business.
import { ASCII_COST, isAsciiLetter, type Language, signCost } from "./alphabets.js";
import type { OpenDecoder } from "./libraries.js";

const KOREAN =
  "이다는의에을를하가고지기사서로한리자대시도인수정일어나아스해있전보부상구제주적으들은국과장소원동성그만라화연신경" +
  "없계용것공위우조여마내문트비개치무미세요면오관유중생명실되회모선행방합니습입학업드분금산발재영진간물터작식결단파" +
  "할음거호체운안설통바교당저크현김박최강윤임민서울천광남북충청포양군읍번름격량품액매출월년날짜객철희준은혜순숙" +
  "프르레코타카디버러력표료목종류점차역직급팀본외말건법불등환황송홍배백권심노편평항확후반추책초처축메베테토티피";

const JAPANESE =
  "日本人大年一国中会出市東京都道府県区町村名前氏住所電話番号金額数量価格商品合計月時分円田山川藤佐木鈴高橋井上下小野" +
  "村松林森原島崎岡阪神奈北海西南福愛知横浜古屋子太郎花美生社員部課長業営売支店株式行事者用定入力文字表示設作成使" +
  "新開発対無効能情報指必要変更内外自動理地方学校間後見取引付込書類種別性男女齢備考単位個税料注顧客担当在庫先期" +
  "最初終了失敗正不可選択現実存削除保登録確認通信場所物語手目的体同全度加代化関係機伊渡辺斎吉清水口石池宮城千葉";

const SIMPLIFIED =
  "的一是不了在人有我他这个们中来上大为和国地到以说时要就出会可也你对生能而子那得于着下自之年过发后作里用道行所然家" +
  "种事成方多经么去法学如都同现当没动面起看定天分还进好小部其些主样理心本前开但因只从想实日者意无力与长把机十民第" +
  "公此已工使情明性知全三又关点正业外将两高间由问很最重并物手应向头文体政美相见被利二等产或新制身果加西斯月话合回" +
  "特代内信表化给世位次度门任常先海通教原东提立及比员解水名真处入口平系气题活尔更别变总电数安少报结目量计市务件" +
  "姓址价格金额单号码类型品商编期城省区县北京南广州深圳山江河湖张王李刘陈杨黄赵周吴徐孙马林华伟男女龄销售客户司限" +
  "错误输选项设置据式标记录检查需必须指示器程序列字符值参亚拉克罗语";

const TRADITIONAL =
  "的一是不了在人有我他這個們中來上大為和國地到以說時要就出會可也你對生能而子那得於著下自之年過發後作裡用道行所然家" +
  "種事成方多經麼去法學如都同現當沒動面起看定天分還進好小部其些主樣理心本前開但因只從想實日者意無力與長把機十民第" +
  "公此已工使情明性知全三又關點正業外將兩高間由問很最重並物手應向頭文體政美相見被利二等產或新製身果加西斯月話合回" +
  "特代內信表化給世位次度門任常先海通教原東提立及比員解水名真處入口平系氣題活爾更別變總電數安少報結目量計市務件" +
  "姓址價格金額單號碼類型品商編期城區縣北台臺南灣雄桃園港香山路街張王李劉陳楊黃趙周吳林華男女齡銷售客戶司限" +
  "錯誤輸選項設資料檔案式標記錄檢查需必須指示器程序列字元值參亞拉克羅語";

const PUNCTUATION = "、。，．・：；？！（）「」『』【】《》～〜－／％＆\u3000々〒“”…";
const RARE_COST = 19;

export function korean(open: OpenDecoder): Language {
  const usual = block(open, "euc-kr", 0xb0a1, 0xc8fe);
  return language((character) => {
    if (KOREAN.includes(character)) return 7.8;
    if (usual.has(character)) return 13;
    return /[가-힣]/.test(character) ? 17 : undefined;
  });
}

export function japanese(open: OpenDecoder): Language {
  const usual = block(open, "euc-jp", 0xb0a1, 0xcfd3);
  const odd =
    /(?<![ｳｶ-ﾄﾊ-ﾎ])ﾞ|(?<![ﾊ-ﾎ])ﾟ|(?<![ｱ-ﾟ])[ｧ-ｰ]|(?<![ｷｼﾁﾆﾋﾐﾘﾃﾌﾞﾟ])[ｬ-ｮ]|[ｦ-ﾟ][一-鿿]|[一-鿿][ｦ-ﾟ]/g;
  const characters = language((character) => {
    if (/[ぁ-んァ-ヶー]/.test(character)) return 7;
    if (/[ｧ-ﾟ]/.test(character)) return 6;
    if (JAPANESE.includes(character)) return 9.3;
    return usual.has(character) ? 13.3 : undefined;
  });
  return (word) => characters(word) + (word.match(odd)?.length ?? 0) * 7;
}

export function simplifiedChinese(open: OpenDecoder): Language {
  return chinese(SIMPLIFIED, block(open, "gb18030", 0xb0a1, 0xd7f9), 13.5);
}

export function traditionalChinese(open: OpenDecoder): Language {
  return chinese(TRADITIONAL, block(open, "big5", 0xa440, 0xc67e), 14);
}

function chinese(commonest: string, usual: Set<string>, usualCost: number): Language {
  return language((character) =>
    commonest.includes(character) ? 9 : usual.has(character) ? usualCost : undefined,
  );
}

function language(costOf: (character: string) => number | undefined): Language {
  return (word) => {
    const characters = [...word];
    let cost = 0;
    for (const [at, character] of characters.entries()) {
      if (character < "\x80") {
        cost += ASCII_COST;
        continue;
      }
      if (PUNCTUATION.includes(character)) cost += 9.5;
      else if (/[０-９Ａ-Ｚａ-ｚ]/.test(character)) cost += 12;
      else cost += costOf(character) ?? Math.max(RARE_COST, signCost(character));
      // An accented Latin letter and the one after it often make such a character, in the middle of a word.
      cost += (Number(isAsciiLetter(characters[at - 1])) + Number(isAsciiLetter(characters[at + 1]))) * 4;
    }
    return cost;
  };
}

/** The characters of a range of two-byte codes. */
function block(open: OpenDecoder, encoding: string, first: number, last: number): Set<string> {
  const bytes: number[] = [];
  for (let code = first; code <= last; code++) {
    const low = code & 0xff;
    if ((low >= 0xa1 && low <= 0xfe) || (encoding === "big5" && low >= 0x40 && low <= 0x7e))
      bytes.push(code >> 8, low);
  }
  return new Set(open(encoding).decode(Uint8Array.from(bytes)));
}
