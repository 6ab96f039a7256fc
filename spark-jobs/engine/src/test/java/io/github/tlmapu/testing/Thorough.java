package io.github.tlmapu.testing;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * A slow sweep or study. It runs under {@code mvn test -Dthorough}, as in CI, so that the plain
 * command stays short.
 */
@Retention(RetentionPolicy.RUNTIME)
@EnabledIfSystemProperty(named = "thorough", matches = "true", disabledReason = "needs -Dthorough")
public @interface Thorough {}
