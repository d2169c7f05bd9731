/** Contract tests: extend one class to hold your kernel or system to what kreach expects of it. */
@NullMarked
package org.kreach.testkit;

import org.jspecify.annotations.NullMarked;
