/* Translates terms and facts for Z3. The library is opened with dlopen, because loading it costs
 * more than most whole analyses do. Conditions stay bit-vectors of one bit. */
#include "logic/solver/z3_session.h"

#include <dlfcn.h>
#include <z3.h>

/* clang-format off */
#define Z3_FUNCTIONS(X) \
    X(mk_config) X(del_config) X(mk_context) X(del_context) X(set_error_handler) X(mk_bv_sort) \
    X(mk_unsigned_int64) X(mk_int_symbol) X(mk_string_symbol) X(mk_const) X(mk_func_decl) \
    X(mk_app) X(mk_bvadd) X(mk_bvmul) X(mk_bvudiv) X(mk_bvsdiv) X(mk_bvurem) X(mk_bvsrem) \
    X(mk_bvand) X(mk_bvor) X(mk_bvxor) X(mk_bvshl) X(mk_bvlshr) X(mk_bvashr) X(mk_bvnot) \
    X(mk_extract) X(mk_concat) X(mk_zero_ext) X(mk_sign_ext) X(mk_ite) X(mk_eq) X(mk_not) \
    X(mk_bvult) X(mk_bvslt) X(mk_bvsle) X(mk_simple_solver) X(solver_inc_ref) X(solver_dec_ref) \
    X(solver_assert) X(solver_check) X(solver_get_model) X(solver_set_params) X(model_inc_ref) \
    X(model_dec_ref) X(model_eval) X(get_numeral_uint64) X(mk_params) X(params_inc_ref) \
    X(params_dec_ref) X(params_set_uint) X(params_set_bool) X(solver_get_statistics) \
    X(stats_inc_ref) X(stats_dec_ref) X(stats_size) X(stats_get_key) X(stats_is_uint) \
    X(stats_get_uint_value) X(solver_from_string) X(get_error_code)
/* clang-format on */

/* Wide enough for any linear sum. */
enum { SUM_BITS = 104, EFFORT_OF_A_QUERY = 5000, EFFORT_OF_AN_ADDER = 16 };

/* A circuit of this effort takes seconds. */
enum { MOST_BUILDING = 1000000 };

struct z3_session {
#define X(name) __typeof__(Z3_##name) *(name);
    Z3_FUNCTIONS(X)
#undef X
    terms *terms;
    Z3_context context;
    Z3_solver solver;
    map translated;
    unsigned effort_so_far;
};

#define Z3(name, ...) z3->name(z3->context, __VA_ARGS__)

z3_session *z3_open(terms *table)
{
    void *library = dlopen("libz3.so.4", RTLD_LAZY);
    library = library ? library : dlopen("libz3.so", RTLD_LAZY);
    if (!library)
        return NULL;
    z3_session *z3 = allocate_zeroed(1, sizeof *z3);
    bool is_complete = true;
#define X(name) is_complete &= (*(void **)&z3->name = dlsym(library, "Z3_" #name)) != NULL;
    Z3_FUNCTIONS(X)
#undef X
    if (!is_complete) {
        free(z3);
        return NULL;
    }
    Z3_config config = z3->mk_config();
    z3->context = z3->mk_context(config);
    z3->del_config(config);
    Z3(set_error_handler, NULL);
    z3->terms = table;
    return z3;
}

void z3_close(z3_session *z3)
{
    if (!z3)
        return;
    z3->del_context(z3->context);
    map_free(&z3->translated);
    free(z3);
}

static Z3_ast number(z3_session *z3, uint64_t value, unsigned width)
{
    return Z3(mk_unsigned_int64, value & bit_mask(width), Z3(mk_bv_sort, width));
}

static Z3_ast as_bit(z3_session *z3, Z3_ast truth)
{
    return Z3(mk_ite, truth, number(z3, 1, 1), number(z3, 0, 1));
}

static Z3_ast is_set(z3_session *z3, Z3_ast bit)
{
    return Z3(mk_eq, bit, number(z3, 1, 1));
}

static Z3_ast translate(z3_session *z3, term t);

static Z3_ast translate_operation(z3_session *z3, const term_node *node)
{
    __typeof__(z3->mk_bvadd) binary[] = {z3->mk_bvmul,  z3->mk_bvudiv, z3->mk_bvsdiv, z3->mk_bvurem,
                                         z3->mk_bvsrem, z3->mk_bvand,  z3->mk_bvor,   z3->mk_bvxor,
                                         z3->mk_bvshl,  z3->mk_bvlshr, z3->mk_bvashr};
    Z3_ast a = translate(z3, node->args[0]);
    Z3_ast b = node->count > 1 ? translate(z3, node->args[1]) : NULL;
    unsigned added = node->width - term_width(z3->terms, node->args[0]);
    switch (node->op) {
    case TERM_BYTE: {
        Z3_sort index = Z3(mk_bv_sort, term_width(z3->terms, node->args[1]));
        Z3_symbol name = Z3(mk_int_symbol, (int)node->args[0]);
        return Z3(mk_app, Z3(mk_func_decl, name, 1, &index, Z3(mk_bv_sort, 8)), 1, &b);
    }
    case TERM_SUM:
        a = number(z3, node->value, node->width);
        for (uint32_t i = 0; i < node->count; i++) {
            b = translate(z3, node->args[i]);
            a = Z3(mk_bvadd, a, Z3(mk_bvmul, number(z3, node->factors[i], node->width), b));
        }
        return a;
    case TERM_SLICE:
        return Z3(mk_extract, (unsigned)node->value + node->width - 1, (unsigned)node->value, a);
    case TERM_CONCAT:
        return Z3(mk_concat, a, b);
    case TERM_ZERO_EXTEND:
        return Z3(mk_zero_ext, added, a);
    case TERM_SIGN_EXTEND:
        return Z3(mk_sign_ext, added, a);
    case TERM_ITE:
        return Z3(mk_ite, is_set(z3, a), b, translate(z3, node->args[2]));
    case TERM_EQUAL:
        return as_bit(z3, Z3(mk_eq, a, b));
    case TERM_UNSIGNED_LESS:
        return as_bit(z3, Z3(mk_bvult, a, b));
    case TERM_SIGNED_LESS:
        return as_bit(z3, Z3(mk_bvslt, a, b));
    case TERM_NOT:
        return Z3(mk_bvnot, a);
    default:
        return binary[node->op - TERM_MULTIPLY](z3->context, a, b);
    }
}

static Z3_ast translate(z3_session *z3, term t)
{
    Z3_ast ast = map_get_pointer(&z3->translated, t);
    if (ast)
        return ast;
    const term_node *node = term_at(z3->terms, t);
    if (node->count) {
        ast = translate_operation(z3, node);
    } else if (node->op == TERM_CONSTANT) {
        ast = number(z3, node->value, node->width);
    } else {
        ast = Z3(mk_const, Z3(mk_int_symbol, (int)t), Z3(mk_bv_sort, node->width));
        if (node->zeros)
            ast = Z3(mk_bvand, ast, number(z3, ~node->zeros, node->width));
    }
    map_put_pointer(&z3->translated, t, ast);
    return ast;
}

static Z3_ast wide_number(z3_session *z3, wide value)
{
    return Z3(mk_concat, number(z3, (uint64_t)(value >> 64), SUM_BITS - 64),
              number(z3, (uint64_t)value, 64));
}

static void assert_relation(z3_session *z3, const relation *r)
{
    Z3_ast sum = wide_number(z3, 0);
    for (uint32_t i = 0; i < r->sum.count; i++) {
        atom a = r->sum.atoms[i];
        unsigned added = SUM_BITS - term_width(z3->terms, atom_term(a));
        Z3_ast part = translate(z3, atom_term(a));
        part = atom_is_signed(a) ? Z3(mk_sign_ext, added, part) : Z3(mk_zero_ext, added, part);
        sum = Z3(mk_bvadd, sum, Z3(mk_bvmul, wide_number(z3, r->sum.factors[i]), part));
    }
    Z3_ast low = wide_number(z3, r->bounds.low);
    if (r->is_exclusion) {
        Z3(solver_assert, z3->solver, Z3(mk_not, Z3(mk_eq, sum, low)));
        return;
    }
    Z3(solver_assert, z3->solver, Z3(mk_bvsle, low, sum));
    Z3(solver_assert, z3->solver, Z3(mk_bvsle, sum, wide_number(z3, r->bounds.high)));
}

static void assert_facts(z3_session *z3, const facts *f, uint64_t symbols)
{
    vec_each (r, &f->relations) {
        uint64_t own = 0;
        for (uint32_t i = 0; i < r->sum.count; i++)
            own |= term_at(z3->terms, atom_term(r->sum.atoms[i]))->symbols;
        if (own & symbols) {
            assert_relation(z3, r);
            symbols |= own;
        }
    }
    vec_each (known, &f->ranges)
        if (term_at(z3->terms, atom_term(known->atom))->symbols & symbols)
            assert_relation(z3,
                            &(relation){.sum = linear_atom(known->atom), .bounds = known->range});
}

static void constrain_leaf(z3_session *z3, const z3_query *query, term leaf)
{
    const term_node *node = term_at(z3->terms, leaf);
    Z3_ast own = translate(z3, leaf);
    Z3_ast wanted = own;
    unsigned bits = query->symbol_bits;
    if (node->op == TERM_BASE && query->model)
        wanted = number(z3, model_base(node->object, node->width), node->width);
    else if (node->op == TERM_SYMBOL && bits && bits < node->width)
        wanted = Z3(mk_sign_ext, node->width - bits, Z3(mk_extract, bits - 1, 0, own));
    Z3(solver_assert, z3->solver, Z3(mk_eq, own, wanted));
}

static uint64_t value_in(z3_session *z3, Z3_model solution, term t)
{
    Z3_ast ast = NULL;
    uint64_t value = 0;
    if (Z3(model_eval, solution, translate(z3, t), true, &ast))
        Z3(get_numeral_uint64, ast, &value);
    return value;
}

static void read_model(z3_session *z3, Z3_model solution, term t, map *seen, model *m)
{
    const term_node *node = term_at(z3->terms, t);
    if ((*map_slot(seen, t))++)
        return;
    if (node->op == TERM_SYMBOL)
        map_put(&m->values, t, value_in(z3, solution, t));
    if (node->op == TERM_BYTE)
        model_set_byte(m, node->args[0], value_in(z3, solution, node->args[1]),
                       (uint8_t)value_in(z3, solution, t));
    for (uint32_t i = node->op == TERM_BYTE; i < node->count; i++)
        read_model(z3, solution, node->args[i], seen, m);
}

static void set_limits(z3_session *z3, unsigned effort, double seconds)
{
    Z3_params parameters = z3->mk_params(z3->context);
    Z3(params_inc_ref, parameters);
    Z3(params_set_uint, parameters, Z3(mk_string_symbol, "rlimit"), effort);
    Z3(params_set_uint, parameters, Z3(mk_string_symbol, "timeout"),
       (unsigned)(1000 * MIN(seconds, 1e6)) + 1);
    Z3(params_set_bool, parameters, Z3(mk_string_symbol, "ctrl_c"), false);
    Z3(solver_set_params, z3->solver, parameters);
    Z3(params_dec_ref, parameters);
}

static unsigned effort_of_last_check(z3_session *z3)
{
    unsigned before = z3->effort_so_far;
    Z3_stats statistics = Z3(solver_get_statistics, z3->solver);
    Z3(stats_inc_ref, statistics);
    for (unsigned i = 0; i < Z3(stats_size, statistics); i++)
        if (strcmp(Z3(stats_get_key, statistics, i), "rlimit count") == 0 &&
            Z3(stats_is_uint, statistics, i))
            z3->effort_so_far = Z3(stats_get_uint_value, statistics, i);
    Z3(stats_dec_ref, statistics);
    return z3->effort_so_far - before + EFFORT_OF_A_QUERY;
}

/* About how many one-bit adders the term's arithmetic becomes. */
static uint64_t count_adders(const terms *table, term t, map *seen)
{
    const term_node *node = term_at(table, t);
    if ((*map_slot(seen, t))++)
        return 0;
    uint64_t rows =
        node->op >= TERM_MULTIPLY && node->op <= TERM_SIGNED_REMAINDER ? node->width : 0;
    uint64_t below = 0;
    for (uint32_t i = 0; i < node->count; i++) {
        uint64_t factor = node->op == TERM_SUM ? node->factors[i] & bit_mask(node->width) : 0;
        rows += (uint64_t)MIN(__builtin_popcountll(factor),
                              __builtin_popcountll(-factor & bit_mask(node->width)));
        below += count_adders(table, node->args[i], seen);
    }
    return below + rows * node->width;
}

/* Z3 builds the whole circuit before it counts any effort or looks at the clock. */
static uint64_t effort_to_build(const z3_session *z3, const term_list *conditions)
{
    map seen = {0};
    uint64_t adders = 0;
    vec_each (condition, conditions)
        adders += count_adders(z3->terms, *condition, &seen);
    map_free(&seen);
    return adders * EFFORT_OF_AN_ADDER;
}

answer z3_check(z3_session *z3, const z3_query *query, double seconds, uint64_t *effort_spent)
{
    uint64_t building = effort_to_build(z3, query->conditions);
    if (building > MIN(query->effort, MOST_BUILDING))
        return ANSWER_MAYBE;
    *effort_spent += building;
    z3->solver = z3->mk_simple_solver(z3->context);
    Z3(solver_inc_ref, z3->solver);
    set_limits(z3, query->effort, seconds);
    term_list leaves = {0};
    map seen = {0};
    uint64_t symbols = 0;
    vec_each (condition, query->conditions) {
        Z3(solver_assert, z3->solver, is_set(z3, translate(z3, *condition)));
        term_collect(z3->terms, *condition, TERM_HAS_SYMBOL | TERM_HAS_BASE, &seen, &leaves);
        symbols |= term_at(z3->terms, *condition)->symbols;
    }
    vec_each (leaf, &leaves)
        constrain_leaf(z3, query, *leaf);
    if (query->facts)
        assert_facts(z3, query->facts, symbols);
    Z3_lbool outcome = Z3(solver_check, z3->solver);
    if (outcome == Z3_L_TRUE && query->model) {
        Z3_model solution = Z3(solver_get_model, z3->solver);
        Z3(model_inc_ref, solution);
        map_clear(&seen);
        vec_each (condition, query->conditions)
            read_model(z3, solution, *condition, &seen, query->model);
        Z3(model_dec_ref, solution);
    }
    *effort_spent += effort_of_last_check(z3);
    Z3(solver_dec_ref, z3->solver);
    vec_free(&leaves);
    map_free(&seen);
    return outcome == Z3_L_TRUE ? ANSWER_YES : outcome == Z3_L_FALSE ? ANSWER_NO : ANSWER_MAYBE;
}

answer z3_check_script(z3_session *z3, const char *script, unsigned effort, double seconds,
                       uint64_t *effort_spent)
{
    z3->solver = z3->mk_simple_solver(z3->context);
    Z3(solver_inc_ref, z3->solver);
    set_limits(z3, effort, seconds);
    Z3(solver_from_string, z3->solver, script);
    bool is_read = z3->get_error_code(z3->context) == Z3_OK;
    Z3_lbool outcome = is_read ? Z3(solver_check, z3->solver) : Z3_L_UNDEF;
    *effort_spent += effort_of_last_check(z3);
    Z3(solver_dec_ref, z3->solver);
    return outcome == Z3_L_TRUE ? ANSWER_YES : outcome == Z3_L_FALSE ? ANSWER_NO : ANSWER_MAYBE;
}
