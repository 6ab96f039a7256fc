# Sets `tuning` to the JVM flags under which tlma-pu runs by itself. submit.sh and the benchmark both read it.
# The collector's flags come from spark-defaults.conf, or from the first argument, which replaces them.
read -r -a tuning <<<"${1-$(sed -n 's/^spark.driver.extraJavaOptions *//p' "$(dirname "${BASH_SOURCE[0]}")/spark-defaults.conf")}"
# Huge pages spare a large cache most of its page faults. In other modes the flag is needless or draws a warning.
! grep -qsF '[madvise]' /sys/kernel/mm/transparent_hugepage/enabled || tuning=(-XX:+UseTransparentHugePages ${tuning[@]+"${tuning[@]}"})
