// Assertions, and the services that a single-threaded program cannot observe.
using System;
using Memprove;

namespace System.Diagnostics
{
    public static class Debug
    {
        public static void Assert(bool condition)
        {
            if (!condition)
                Primitive.fail("assertion", "an assertion fails");
        }

        public static void Assert(bool condition, string message) => Assert(condition);
        public static void Assert(bool condition, string message, string detail) =>
            Assert(condition);
        public static void Fail(string message) => Assert(false);
        public static void Fail(string message, string detail) => Assert(false);
        public static void WriteLine(string message) { }
        public static void Assert(bool condition, ref AssertInterpolatedStringHandler message) =>
            Assert(condition);
        public static void Assert(bool condition, ref AssertInterpolatedStringHandler message,
                                  ref AssertInterpolatedStringHandler detail) => Assert(condition);

        public struct AssertInterpolatedStringHandler
        {
            public AssertInterpolatedStringHandler(int length, int holes, bool condition,
                                                   out bool isNeeded) => isNeeded = !condition;
            public void AppendLiteral(string text) { }
            public void AppendFormatted(string text) { }
            public void AppendFormatted(string text, int width, string format) { }
            public void AppendFormatted(ReadOnlySpan<char> text) => Numerals.Read(text);
            public void AppendFormatted(ReadOnlySpan<char> text, int width, string format) =>
                Numerals.Read(text);
            public void AppendFormatted(object value, int width, string format) =>
                Numerals.Format(value, format, null);
            public void AppendFormatted<T>(T value) => Numerals.Format(value, null, null);
            public void AppendFormatted<T>(T value, string format) =>
                Numerals.Format(value, format, null);
            public void AppendFormatted<T>(T value, int width) =>
                Numerals.Format(value, null, null);
            public void AppendFormatted<T>(T value, int width, string format) =>
                Numerals.Format(value, format, null);
        }
    }

    public static class Trace
    {
        public static void Assert(bool condition) => Debug.Assert(condition);
        public static void Assert(bool condition, string message) => Debug.Assert(condition);
        public static void Assert(bool condition, string message, string detail) =>
            Debug.Assert(condition);
        public static void Fail(string message) => Debug.Assert(false);
    }
}

namespace System
{
    public static class Console
    {
        static void RejectsNothing() { }
        public static void Write(string value) { }
        public static void Write(char value) { }
        public static void Write(int value) { }
        public static void Write(object value)
        {
            if (!Sequence.IsVague(value) && value is IFormattable && !(value is INumeral))
                ((IFormattable)value).ToString(null, Cultures.Current);
            else
                Memprove.Text.Show(value);
        }

        public static void Write(string format, params object[] values) =>
            string.Format(format, values);
        public static void Write(string format, object a) => string.Format(format, a);
        public static void Write(string format, object a, object b) =>
            string.Format(format, a, b);
        public static void Write(string format, object a, object b, object c) =>
            string.Format(format, a, b, c);
        public static void Write(string format, ReadOnlySpan<object> values) =>
            string.Format(format, values);
        public static void WriteLine() { }
        public static void WriteLine(string value) { }
        public static void WriteLine(bool value) { }
        public static void WriteLine(char value) { }
        public static void WriteLine(int value) { }
        public static void WriteLine(long value) { }
        public static void WriteLine(double value) { }
        public static void WriteLine(object value) => Write(value);
        public static void WriteLine(string format, params object[] values) =>
            Write(format, values);
        public static void WriteLine(string format, object a) => string.Format(format, a);
        public static void WriteLine(string format, object a, object b) =>
            string.Format(format, a, b);
        public static void WriteLine(string format, object a, object b, object c) =>
            string.Format(format, a, b, c);
        public static void WriteLine(string format, ReadOnlySpan<object> values) =>
            string.Format(format, values);
    }

    public static class Environment
    {
        public static int CurrentManagedThreadId => 1;
        static string GetResourceString(string key) => key;
        static string GetResourceString(string key, params object[] values) =>
            Memprove.Text.Unknown(0);
        public static void Exit(int status) => Primitive.abort();
        public static void FailFast(string message) => Primitive.abort();
    }

    public static class GC
    {
        public static void KeepAlive(object value) { }
        public static void SuppressFinalize(object value) { }

        public static unsafe T[] AllocateArray<T>(int length, bool isPinned)
        {
            var array = new T[length];
            if (Intrinsic.HasPins() && isPinned)
                Pins.Hold(Sequence.Of(array)->Data);
            return array;
        }

        public static unsafe T[] AllocateUninitializedArray<T>(int length, bool isPinned)
        {
            T[] array = AllocateArray<T>(length, isPinned);
            if (!Intrinsic.HasReferences<T>())
                Primitive.fill_arbitrary(Sequence.Of(array)->Data,
                                         (long)length * Intrinsic.SizeOf<T>());
            return array;
        }
    }

    // With a seed, the numbers are not the world's to choose.
    public class Random
    {
        readonly bool isSeeded;

        public Random() { }
        public Random(int seed) => isSeeded = true;
        public static Random Shared { get; } = new Random();
        public virtual int Next() => Draw(0, 0x7fffffff);
        public virtual int Next(int end) => Draw(0, end);
        public virtual int Next(int low, int end) => Draw(low, end);

        int Draw(int low, int end)
        {
            if (end <= low)
                return end == low ? low : throw new ArgumentOutOfRangeException();
            if (isSeeded)
                return Memprove.Runtime.Between(low, end - 1);
            int number = Intrinsic.Input<int>("Random.Next()");
            Primitive.assume(number >= low);
            Primitive.assume(number < end);
            return number;
        }
    }

    public static class AppContext
    {
        public static bool TryGetSwitch(string name, out bool isOn)
        {
            bool isSet = Intrinsic.Input<bool>("a switch of the runtime is set");
            isOn = isSet && Intrinsic.Input<bool>("it is on");
            return isSet;
        }
    }

    public static class Activator
    {
        public static T CreateInstance<T>() => Intrinsic.Construct<T>();
    }
}

namespace System.Threading
{
    public static class Monitor
    {
        public static void Enter(object gate)
        {
            if (gate == null)
                throw new ArgumentNullException();
            Primitive.note_assumption("no other thread runs");
        }

        public static void Enter(object gate, ref bool isTaken)
        {
            Enter(gate);
            isTaken = true;
        }

        public static void Exit(object gate) { }
    }

    public sealed class Lock
    {
        public Scope EnterScope()
        {
            Enter();
            return default(Scope);
        }

        public void Enter() => Monitor.Enter(this);
        public void Exit() { }

        public struct Scope
        {
            public void Dispose() { }
        }
    }

    public static class Interlocked
    {
        static T Swap<T>(ref T place, T value, bool swaps)
        {
            T old = place;
            if (swaps)
                place = value;
            return old;
        }

        public static int Increment(ref int place) => ++place;
        public static long Increment(ref long place) => ++place;
        public static int Decrement(ref int place) => --place;
        public static long Decrement(ref long place) => --place;
        public static int Add(ref int place, int value) => place += value;
        public static long Add(ref long place, long value) => place += value;
        public static int Exchange(ref int place, int value) => Swap(ref place, value, true);
        public static long Exchange(ref long place, long value) => Swap(ref place, value, true);
        public static IntPtr Exchange(ref IntPtr place, IntPtr value) =>
            Swap(ref place, value, true);
        public static int Or(ref int place, int bits) => Swap(ref place, place | bits, true);
        public static int And(ref int place, int bits) => Swap(ref place, place & bits, true);
        public static long Read(ref long place) => place;
        public static T ExchangeOfEach<T>(ref T place, T value) => Swap(ref place, value, true);
        public static object Exchange(ref object place, object value) =>
            Swap(ref place, value, true);
        public static T Exchange<T>(ref T place, T value) where T : class =>
            Swap(ref place, value, true);
        public static int CompareExchange(ref int place, int value, int old) =>
            Swap(ref place, value, place == old);
        public static long CompareExchange(ref long place, long value, long old) =>
            Swap(ref place, value, place == old);
        public static T CompareExchangeOfIntegers<T>(ref T place, T value, T old) =>
            Swap(ref place, value, Memprove.Runtime.Equal(place, old));
        public static object CompareExchange(ref object place, object value, object old) =>
            Swap(ref place, value, place == old);
        public static T CompareExchange<T>(ref T place, T value, T old) =>
            Swap(ref place, value, Intrinsic.IsValueType<T>() ? Memprove.Runtime.Equal(place, old)
                                                              : (object)place == (object)old);
    }

    public static class Volatile
    {
        public static bool Read(ref bool place) => place;
        public static int Read(ref int place) => place;
        public static T ReadOfEach<T>(ref T place) => place;
        public static T Read<T>(ref T place) where T : class => place;
        public static void Write(ref bool place, bool value) => place = value;
        public static void Write(ref int place, int value) => place = value;
        public static void WriteOfEach<T>(ref T place, T value) => place = value;
        public static void Write<T>(ref T place, T value) where T : class => place = value;
    }
}
