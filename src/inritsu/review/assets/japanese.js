// The page in Japanese, by its English text.
const JAPANESE = {
  // The summary and the filters
  "utterances": "発話", "minutes": "分数", "speakers": "話者", "left out (failed.tsv)": "除外 (failed.tsv)",
  "suspect transcripts": "疑わしい書き起こし", "pauses": "ポーズ", "accent phrases": "アクセント句",
  "unlike the dictionary": "辞書と違う句", "under 60% sure": "確信度60%未満", "with your labels": "手で付けたラベル",
  "Measure": "指標", "Any measure": "指標で絞らない", "from": "下限", "to": "上限", "median {0}": "{0} の中央値",
  "Show": "表示", "Speaker": "話者", "All speakers": "すべての話者", "Find a word or an id": "単語か ID で検索",
  "All utterances": "すべての発話", "Not yet checked": "未確認", "Suspect transcripts": "疑わしい書き起こし",
  "Doubtful accents": "疑わしいアクセント", "Checked": "確認済み", "Dropped": "不採用", "Left out": "除外された発話",
  "Unmatched speech": "台本にない音声", "Previous page": "前のページ", "Next page": "次のページ",
  "{0}–{1} of {2}": "{2} 件中 {0}–{1}", "none": "該当なし",
  "{0} of {1} checked": "{1} 件中 {0} 件を確認済み", "faults probably left: {0}": "残る誤りの見込み: {0} 件",

  // An utterance
  "▶ Play": "▶ 再生", "Hear the label": "ラベルを聴く", "Edit text": "書き起こしを編集", "Make a clip": "クリップにする",
  "Confirm": "確定", "Keep": "採用", "Drop": "不採用", "Take back": "採用に戻す", "Undo": "元に戻す",
  "Suggested:": "修正案:", "Accept": "この案にする", "doubt {0}": "疑わしさ {0}",
  "aligning…": "アライメント中…", "dropped": "不採用", "not in the script": "台本にない音声", "left out": "除外",
  "checked": "確認済み", "edited": "編集済み",

  // Dialogs and offers
  "Save": "保存", "Cancel": "キャンセル", "Close": "閉じる", "What was said": "実際に話された内容",
  "Edit a word": "単語を編集", "Word": "表記", "Reading": "読み",
  "Which one matches the recording?": "録音と同じに聞こえるのはどれですか", "The recording": "録音",
  "the label now": "現在のラベル", "Use this one": "これにする",
  "Show its other utterances": "この語を含む発話を表示", "Mend the others ({0})": "ほかの {0} 件も直す",
  "Undo in the others": "ほかの発話を元に戻す", "Add to the word list": "単語リストに追加", "Take out of the word list": "単語リストから外す",

  // Saving
  "train again": "再学習する", "Update out/": "out/ を更新", "Update out/ ({0})": "out/ を更新 ({0})", "Updating…": "更新中…",
  "The update has ended.": "更新が終わりました。", "The update failed.": "更新に失敗しました。",
  "Download labels ({0})": "ラベルをダウンロード ({0})",
  "Put {0} into the recipe's labels folder, then run ./run.sh --stage 5": "{0} をレシピの labels フォルダーに入れて、./run.sh --stage 5 を実行してください",
  "This browser is not keeping your edits. Download them before you leave.": "このブラウザーには編集を保存できません。ページを閉じる前にダウンロードしてください。",
  "This page has the {0} most doubtful utterances. inritsu review shows all.": "このページには疑わしい順に {0} 件だけ入っています。inritsu review ならすべて表示できます。",
  "Cannot play the recording. Has it moved?": "録音を再生できません。ファイルを移動していませんか。",
  "The server has stopped. Your edits up to now are saved. Run inritsu review again, and open the address that it prints.":
    "サーバーが止まっています。ここまでの編集は保存済みです。inritsu review をもう一度実行して、表示されたアドレスを開いてください。",

  // Why an edit was refused
  "this utterance has been changed elsewhere; look at it again": "この発話は別のところで変更されました。もう一度確認してください",
  "the transcript is empty; write what was said, or drop the utterance": "書き起こしが空です。話された内容を書くか、発話を不採用にしてください",
  "this word cannot be found in the transcript as it is written; edit the transcript": "この語は書き起こしの中に見つかりません。書き起こしを直接編集してください",
  "the clip would be too short or too long; move its ends less, or drop it": "クリップが短すぎるか長すぎます。動かす幅を小さくするか、不採用にしてください",
  "the clip would be of other speech than before; move its ends less, or drop it": "クリップが元の音声から離れすぎます。動かす幅を小さくするか、不採用にしてください",
  "this speech has no transcript yet; write one, and it becomes a clip": "この音声にはまだ書き起こしがありません。書き起こすとクリップになります",
  "out/ is being updated already; wait for that to end": "out/ は更新中です。終わるまでお待ちください",

  // The help
  "Keys and help": "キー操作とヘルプ",
  "Utterances come most doubtful first. The grey shape is the waveform, and the dots are F0.": "発話は疑わしい順に並んでいます。灰色は波形、青い点は F0 です。",
  "The line is the label, high or low, and ▼ is a nucleus. Morae on yellow differ from the dictionary.": "赤い線はラベルの高低、▼ はアクセント核です。黄色のモーラは辞書と異なります。",
  "Every edit is saved at once, in the recipe's corrections folder. Update out/ brings the exports up to date.":
    "編集はすぐにレシピの corrections フォルダーに保存されます。「out/ を更新」で出力に反映されます。",
  "This browser keeps your edits until you download them into the recipe's labels folder. To have them saved as you go, and to mend transcripts, run: inritsu review DIR":
    "編集は、ダウンロードしてレシピの labels フォルダーに入れるまで、このブラウザーに残ります。自動保存や書き起こしの修正には inritsu review DIR を使ってください。",
  "previous or next utterance": "前の発話、次の発話", "move along it": "発話の中を移動", "previous or next page": "前のページ、次のページ",
  "play it, or stop": "再生、停止", "play the phrase": "アクセント句を再生", "play the word": "単語を再生",
  "put the nucleus here or take it away, as does a click on the mora": "アクセント核を置く、外す (モーラのクリックでも)",
  "split or join before this mora, as does a click on the line there": "このモーラの前で句を分ける、つなぐ (境界線のクリックでも)",
  "jump to its next least sure phrase": "不確かな句へ順に移動",
  "mark or unmark a final rise": "文末の上昇調を付ける、外す",
  "confirm the utterance as it is, and keep it": "このままで確定して採用する",
  "undo its last edit": "この発話の最後の編集を元に戻す", "undo your edits to it": "この発話の編集を元に戻す",
  "undo all of its edits": "この発話の編集をすべて元に戻す",
  "find a word or an id": "単語か ID で検索", "choose what is shown; Escape comes back to the list": "表示する発話を選ぶ (Escape で一覧に戻る)",
  "show this help": "このヘルプを表示", "download your labels": "ラベルをダウンロード",
  "bring out/ up to date": "out/ を更新", "whether to train again when updating, which takes longer": "更新時に再学習するかどうか (時間がかかります)",
  "edit the transcript; for unmatched speech, that makes a clip": "書き起こしを編集 (台本にない音声はクリップになります)",
  "edit the word or its reading, as does a click on it": "単語の表記や読みを編集 (単語のクリックでも)",
  "edit the word, as does a click on it": "単語を編集 (単語のクリックでも)",
  "accept the suggested transcript": "書き起こしの修正案を採用", "drop it from the corpus, or take it back": "不採用にする、採用に戻す",
  "after mending a word: show its other utterances": "単語を直したあと: その語を含む発話を表示",
  "after mending a word: mend it in the others too, or undo that": "単語を直したあと: ほかの発話も直す、元に戻す",
  "after mending a reading: add it to the word list, or undo that": "読みを直したあと: 単語リストに追加する、外す",
  "close the offer and the message": "提案とメッセージを閉じる",
  "hear the phrase's label and its rivals, as does a click on the bar under it": "句のラベルとほかの候補を聴き比べる (句の下の帯のクリックでも)",
  "move its start earlier or later, or drag the green line": "始端を前後に動かす (緑の線のドラッグでも)",
  "move its end earlier or later": "終端を前後に動かす",
};

// The clauses of which the program makes its reasons. Any other stays in English.
const JAPANESE_CLAUSES = [
  [/^the reading (".*") is not kana$/, "読み $1 が仮名ではありません"],
  [/^write it in hiragana or katakana$/, "ひらがなかカタカナで書いてください"],
];
