from inritsu.text.ja.frontend import Analyser


def costs(text):
    return {"".join(word.reading for word in one.words): one.cost for one in Analyser.load()(text).variants}


def test_a_reading_that_people_seldom_take_costs_far_more_than_one_that_they_often_do():
    assert costs("家に帰る。")["ヤ"] > 10 + costs("日本に帰る。").get("ニッポン", 0)


def test_an_unused_reading_that_differs_only_in_voicing_is_not_offered():
    assert "タレ" not in costs("誰に会ったの？")
