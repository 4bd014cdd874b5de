package org.stillwave.bench;

import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** The least that a local Spark job can do, as the yardstick for the launcher's start. */
public final class EmptySparkJob {
  private EmptySparkJob() {}

  public static void main(String[] args) {
    SparkConf conf =
        new SparkConf().setMaster("local[*]").setAppName("empty").set("spark.ui.enabled", "false");
    try (JavaSparkContext spark = new JavaSparkContext(conf)) {
      System.out.println(spark.parallelize(List.of(1)).count());
    }
  }
}
