package org.kreach.experiments.bindings;

import com.google.inject.Binder;
import com.google.inject.TypeLiteral;
import com.google.inject.multibindings.MapBinder;

/** A {@code type} of experiment files, and the kind of thing that it creates. */
public record TypeName(Class<?> kind, String type) {
  public static void add(Binder binder, Class<?> kind, String type, Class<?> parameters) {
    MapBinder.newMapBinder(binder, TypeLiteral.get(TypeName.class), new TypeLiteral<Class<?>>() {})
        .permitDuplicates()
        .addBinding(new TypeName(kind, type))
        .toInstance(parameters);
  }
}
