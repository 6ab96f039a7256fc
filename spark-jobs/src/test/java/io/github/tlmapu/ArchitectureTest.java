package io.github.tlmapu;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.github.tlmapu.cli.Main;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .importUrl(Main.class.getProtectionDomain().getCodeSource().getLocation());

  @Test
  void packagesDependOneWay() {
    slices().matching("io.github.tlmapu.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void theCoreIsFreeOfSpark() {
    noClasses()
        .that()
        .resideOutsideOfPackages("..internal.edge..", "..tlmapu.ml")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "..internal.edge..")
        .check(PRODUCT);
  }

  @Test
  void breezeStaysBehindOneClass() {
    noClasses()
        .that()
        .doNotHaveSimpleName("LinearAlgebra")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("breeze..")
        .check(PRODUCT);
  }

  @Test
  void thePublicApiIsWhatTheDocsSayAndShowsNothingInternal() {
    List<Class<?>> api =
        PRODUCT.stream()
            .filter(type -> !type.getPackageName().contains(".internal"))
            .<Class<?>>map(type -> type.reflect())
            .filter(type -> Modifier.isPublic(type.getModifiers()))
            .toList();
    assertThat(api)
        .extracting(Class::getSimpleName)
        .containsExactlyInAnyOrder(
            "Main",
            "LoanScorer",
            "DomainEstimator",
            "TransferEstimator",
            "TlmaPuModel",
            "PuEvaluator",
            "FitStage",
            "LabelParams",
            "OutputParams");
    assertThat(
            api.stream()
                .flatMap(
                    type ->
                        Stream.concat(
                            Stream.of(type.getMethods()), Stream.of(type.getConstructors())))
                .map(member -> member.toGenericString()))
        .noneMatch(signature -> signature.contains("tlmapu.internal"));
  }
}
