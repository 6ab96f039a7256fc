# Sets `tuning` to the JVM flags under which tlma-pu runs by itself. submit.sh and the benchmark both read it.
# The collector's flags come from spark-defaults.conf, or from the first argument, which replaces them.
read -r -a tuning <<<"${1-$(sed -n 's/^spark.driver.extraJavaOptions *//p' "$(dirname "${BASH_SOURCE[0]}")/spark-defaults.conf")}"
# Huge pages spare a large cache most of its page faults. In other modes the flag is needless or draws a warning.
! grep -qsF '[madvise]' /sys/kernel/mm/transparent_hugepage/enabled || tuning=(-XX:+UseTransparentHugePages ${tuning[@]+"${tuning[@]}"})
# At its usual thresholds, the optimising compiler spends seconds on code that only starts Spark, while our loops wait.
# The kernel keeps about the usual ones: compiled much sooner, its vectors stay boxed.
tuning=(-XX:Tier4InvocationThreshold=100000 -XX:Tier4CompileThreshold=400000 -XX:Tier4BackEdgeThreshold=400000
  -XX:CompileCommand=quiet '-XX:CompileCommand=CompileThresholdScaling,io.github.tlmapu.internal.base.kernel.*::*,0.1'
  # It gives up on large methods of Spark's closure cleaner and of Java's serialisation, which every job runs a little.
  '-XX:CompileCommand=MaxNodeLimit,org.apache.xbean.*::*,1000' '-XX:CompileCommand=MaxNodeLimit,java.io.Object*::*,2000'
  ${tuning[@]+"${tuning[@]}"})
