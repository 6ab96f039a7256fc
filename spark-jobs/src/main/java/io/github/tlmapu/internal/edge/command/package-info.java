/** One class for each command. Entered through {@code Commands}. */
package io.github.tlmapu.internal.edge.command;
