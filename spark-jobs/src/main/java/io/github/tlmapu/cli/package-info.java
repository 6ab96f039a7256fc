/** The command line's entry point. */
package io.github.tlmapu.cli;
