package io.github.tlmapu.internal.edge.spark;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.github.tlmapu.internal.base.shard.Sized;
import java.io.Serializable;
import org.apache.spark.util.KnownSizeEstimation;
import org.apache.spark.util.SizeEstimator;

/**
 * Wraps all that we hand to Spark. Spark's Kryo cannot rebuild records, so it is told to use Java's
 * way.
 */
@DefaultSerializer(JavaSerializer.class)
record JavaSerialized<T>(T content) implements Serializable, KnownSizeEstimation {
  @Override
  public long estimatedSize() {
    return content instanceof Sized sized ? sized.bytes() : SizeEstimator.estimate(content);
  }
}
