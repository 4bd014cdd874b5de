package org.stillwave.job;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes a record as its components. Spark's Kryo 4 predates records and cannot set their fields.
 */
final class RecordSerializer extends Serializer<Object> {
  private record Shape(Constructor<?> constructor, List<Method> accessors) {}

  /** Spark makes many Kryo instances, and reflection is slow. */
  private static final ClassValue<Shape> SHAPES =
      new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
          RecordComponent[] components = type.getRecordComponents();
          List<Method> accessors =
              Arrays.stream(components).map(RecordComponent::getAccessor).toList();
          accessors.forEach(accessor -> accessor.setAccessible(true));
          try {
            Constructor<?> constructor =
                type.getDeclaredConstructor(
                    accessors.stream().map(Method::getReturnType).toArray(Class<?>[]::new));
            constructor.setAccessible(true);
            return new Shape(constructor, accessors);
          } catch (NoSuchMethodException e) {
            throw new KryoException(e);
          }
        }
      };

  @Override
  public void write(Kryo kryo, Output output, Object value) {
    try {
      for (Method accessor : SHAPES.get(value.getClass()).accessors()) {
        kryo.writeClassAndObject(output, plain(accessor.invoke(value)));
      }
    } catch (ReflectiveOperationException e) {
      throw new KryoException(e);
    }
  }

  @Override
  public Object read(Kryo kryo, Input input, Class<Object> type) {
    Shape shape = SHAPES.get(type);
    Object[] components = new Object[shape.accessors().size()];
    Arrays.setAll(components, index -> kryo.readClassAndObject(input));
    try {
      return shape.constructor().newInstance(components);
    } catch (ReflectiveOperationException e) {
      throw new KryoException(e);
    }
  }

  /** Replaces the JDK's many private kinds of list and map by the two that are registered. */
  static @Nullable Object plain(@Nullable Object value) {
    if (value instanceof List<?> list) {
      List<@Nullable Object> copy = new ArrayList<>(list.size());
      list.forEach(item -> copy.add(plain(item)));
      return copy;
    }
    if (value instanceof Map<?, ?> map) {
      Map<Object, @Nullable Object> copy = new LinkedHashMap<>();
      map.forEach((key, item) -> copy.put(key, plain(item)));
      return copy;
    }
    return value;
  }
}
