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
        public static void Write(string value) { }
        public static void Write(char value) { }
        public static void Write(int value) { }
        public static void Write(object value) => Memprove.Text.Show(value);
        public static void Write(string format, params object[] values) =>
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
        public static object Exchange(ref object place, object value) =>
            Swap(ref place, value, true);
        public static T Exchange<T>(ref T place, T value) where T : class =>
            Swap(ref place, value, true);
        public static int CompareExchange(ref int place, int value, int old) =>
            Swap(ref place, value, place == old);
        public static long CompareExchange(ref long place, long value, long old) =>
            Swap(ref place, value, place == old);
        public static object CompareExchange(ref object place, object value, object old) =>
            Swap(ref place, value, place == old);
        public static T CompareExchange<T>(ref T place, T value, T old) where T : class =>
            Swap(ref place, value, place == old);
    }

    public static class Volatile
    {
        public static bool Read(ref bool place) => place;
        public static int Read(ref int place) => place;
        public static T Read<T>(ref T place) where T : class => place;
        public static void Write(ref bool place, bool value) => place = value;
        public static void Write(ref int place, int value) => place = value;
        public static void Write<T>(ref T place, T value) where T : class => place = value;
    }
}
