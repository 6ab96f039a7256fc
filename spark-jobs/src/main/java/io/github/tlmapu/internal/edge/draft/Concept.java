package io.github.tlmapu.internal.edge.draft;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What lenders commonly record, under the names that they give it. A name means the first that it
 * matches.
 */
enum Concept {
  ALL_UTILISATION(Unit.SHARE, "(all|total|overall) util*"),
  UTILISATION(Unit.SHARE, "util*|auslastung"),
  DEBT_RATIO(Unit.SHARE, "dti|debt (to )?(income|ratio)|dsti|dsr|foir"),
  LOAN_TO_VALUE(Unit.SHARE, "ltv|loan to value|beleihung*"),
  INQUIRIES(Unit.COUNT, "inq|inquir*|enquir*|searches|anfragen"),
  DEROGATORY(Unit.COUNT, "derog*|pub(lic)? rec*|90 days?|ccjs?|judge?ments?"),
  ARREARS(Unit.COUNT, "arrears?|delinq*|past due|overdue|late|missed"),
  NEW_INSTALMENT_LOANS(Unit.COUNT, "new instal*|open il"),
  OPEN_ACCOUNTS(Unit.COUNT, "(open|active) (acc*|credit lines?|lines|trades?)"),
  ACCOUNTS(Unit.COUNT, "acc|accts|accounts|credit lines*|trades"),
  DEPENDANTS(Unit.COUNT, "depend[ae]nts?|children|kinder"),
  BUREAU_SCORE(Unit.COUNT, "fico*|(bureau|credit|cns|cibil|vantage) score|schufa*"),
  EMPLOYMENT(
      Unit.TIME, "emp(loyment)? (length|duration|years|months)|(years|months) (employed|in job)"),
  AGE(Unit.COUNT, "^((borrower|applicant|customer|client|person) )?(age|alter|edad)( years)?$"),
  INCOME(Unit.FLOW, "inc|income|salary|earnings|*einkommen|gehalt|ingresos?|revenu"),
  RATE(
      Unit.SHARE,
      "^rate|(int|interest|borrower|note|loan|nominal) rate|^interest$|^apr$|zins*|tasa|taux"),
  INSTALMENT(Unit.MONEY, "instal+ment$|monthly (loan )?payment|emi"),
  TERM(Unit.TIME, "term|tenor|^(loan )?duration|laufzeit*|plazo|duree"),
  AMOUNT(
      Unit.MONEY,
      "^(amount|amnt|amt|principal)$|(loan|funded|disbursed|credit|original|orig) (original )?(amount|amnt|amt|size|balance|principal|upb)|(balance|amount) (orig*|financed|borrowed)|*betrag|importe|montant"),
  HOUSE_PRICES(Unit.COUNT, "hpi|house price*"),
  HOME(Unit.COUNT, "home*|housing|residen*|wohn*"),
  PURPOSE(Unit.COUNT, "purpose|use of loan|zweck|verwendung*");

  /** Words that make a name mean something else than its concept. */
  private static final Pattern QUALIFIED =
      Words.anyOf(
          "joint|co (borrower|applicant)|sec|since|verif*|inv|source|type|(delinq*|overdue) (amnt|amount)|amount delinq*");

  /** The factors by which two lenders' units can differ. */
  enum Unit {
    SHARE,
    COUNT,
    TIME,
    /** Currencies differ, so its distribution proves little. */
    MONEY,
    /** Money, by the month or by the year. */
    FLOW;

    List<Double> factors() {
      return switch (this) {
        case SHARE -> List.of(1.0, 100.0, 0.01);
        case TIME, FLOW -> List.of(1.0, 12.0, 1 / 12.0);
        case COUNT, MONEY -> List.of(1.0);
      };
    }
  }

  private final Unit unit;
  private final Pattern names;

  Concept(Unit unit, String names) {
    this.unit = unit;
    this.names = Words.anyOf(names);
  }

  static Optional<Concept> of(Words name) {
    return name.has(QUALIFIED)
        ? Optional.empty()
        : Stream.of(values()).filter(concept -> name.has(concept.names)).findFirst();
  }

  Unit unit() {
    return unit;
  }
}
