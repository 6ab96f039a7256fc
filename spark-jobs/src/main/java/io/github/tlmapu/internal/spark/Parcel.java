package io.github.tlmapu.internal.spark;

import java.io.Serializable;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;

/** Wraps all that we hand to Spark. Spark's Kryo cannot rebuild records, so it is told to use Java's way. */
@DefaultSerializer(JavaSerializer.class)
record Parcel<T>(T content) implements Serializable {}
