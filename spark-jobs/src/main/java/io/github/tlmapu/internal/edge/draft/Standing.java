package io.github.tlmapu.internal.edge.draft;

import java.util.regex.Pattern;

/** What a value of a status column says of a loan. */
enum Standing {
  DEFAULTED,
  REPAID,
  RUNNING,
  LATE,
  SOLD,
  DECLINED,
  UNKNOWN;

  static final Pattern SALE =
      Words.anyOf("sold|sale|transfer*|verkauf*|vendu|vendid[oa]|cedut[oa]");

  private static final String BAD =
      "default*|bad|fraud*|charged? off|chg off|chrg off|writt?en? off|wrote off|foreclos*|reposs*|bankrupt*|loss|lost|uncollect*|non performing|npl|npa|ausfall|ausgefallen|abgeschrieben|defaut|castigad[oa]|fallid[oa]|incobrable|sofferenza";
  private static final String GOOD =
      "paid|repaid|prepaid|paid (off|up|in full|back)|fully (re)?paid|payoff|p i f|complete[d]?|good|redeemed|matured|getilgt|zuruckgezahlt|bezahlt|rembourse|pagad[oa]|liquidad[oa]|rimborsat[oa]";
  private static final Pattern NOT_BAD =
      Words.anyOf("(no|non|not|never|kein) (in )?(default*|bad|fraud*|ausfall|loss|charged? off)");
  private static final Pattern HEDGED =
      Words.anyOf(
          "(not|non|no|never|partly|partial*|nicht) …(" + GOOD + ")|cured|ex|previous*|formerly");
  private static final Pattern IS_BAD = Words.anyOf(BAD);
  private static final Pattern IS_GOOD = Words.anyOf(GOOD);
  private static final Pattern IS_LATE =
      Words.anyOf("late|past due|overdue|delinq*|(in )?arrears?|dpd|ruckstand|verzug|mora|retard");
  private static final Pattern IS_RUNNING =
      Words.anyOf(
          "current|open|active|running|issued|live|ongoing|performing|repaying|in repayment|outstanding|(in )?grace( period)?|(final payment )?in progress|good standing|up to date|deferred|forbearance|laufend|aktiv|en cours|vigente|al dia|in corso");

  private static final Pattern IS_DECLINED =
      Words.anyOf(
          "declin*|reject*|denied|refus*|not (approved|accepted|granted)|turned down|abgelehnt|rechazad[oa]|denegad[oa]|respint[oa]");

  static Standing of(String value) {
    Words words = Words.of(value);
    if (words.has(IS_DECLINED)) {
      return DECLINED;
    }
    if (words.has(NOT_BAD)) {
      return REPAID;
    }
    if (words.has(HEDGED)
        || (words.has(IS_BAD) && words.has(IS_GOOD) && !words.each().contains("bad"))) {
      return UNKNOWN;
    }
    return words.has(IS_BAD)
        ? DEFAULTED
        : words.has(IS_LATE)
            ? LATE
            : words.has(IS_RUNNING)
                ? RUNNING
                : words.has(IS_GOOD) ? REPAID : words.has(SALE) ? SOLD : UNKNOWN;
  }
}
