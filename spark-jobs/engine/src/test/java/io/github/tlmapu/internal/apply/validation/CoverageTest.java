package io.github.tlmapu.internal.apply.validation;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.tlmapu.testing.CoverageStudy;
import io.github.tlmapu.testing.Thorough;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CoverageTest {
  @ParameterizedTest
  @EnumSource
  @Thorough
  void estimatesAreFairAndIntervalsHoldTheTruth(CoverageStudy study) {
    CoverageStudy.Result result = study.run(400);
    assertThat(Math.abs(result.aucBias())).isLessThan(0.01);
    assertThat(List.of(result.auc(), result.ks(), result.deciles(), result.roc()))
        .allSatisfy(share -> assertThat(share).isBetween(0.92, 0.98));
  }
}
