# The step of the distinct permutations, which takes constant time on average.
#
# Offers: ArrangementsState, `arrangements_state_bytes`, `prepare_arrangements_state` and
# `seek_arrangements`.
# Needs: core/state.pxi, choices.pxi and words.pxi.
#
# Each letter has a stack of the lists that it is in, from its whole list inwards. The last letter
# that has a move left makes it, and the letters after it turn round. Those are at an end of their
# lists, so the earlier letters lie side by side, and a move only needs an offset. Most moves are
# the last letter's, and come from a script.


cdef struct Chooser:  # one letter's stack
    Choosing* lists
    size_t depth
    bint forward  # the direction of its whole list


cdef struct ArrangementsState:  # followed in memory by a Chooser for each letter, and their stacks
    State state
    const Exchange* script
    Py_ssize_t next_move  # an index into `script`
    Py_ssize_t direction  # 1 or -1
    size_t scripted  # moves left in it


cdef inline Chooser* choosers(const State* s) noexcept nogil:
    return <Chooser*>(<ArrangementsState*>s + 1)


cdef inline size_t most_depth(Letter letter) noexcept nogil:
    return 1 if letter.times == 1 else letter.earlier


cdef size_t arrangements_state_bytes(const Plan* plan) noexcept nogil:
    cdef size_t i, size = sizeof(ArrangementsState)
    for i in range(plan.parameters.count):
        size += sizeof(Chooser) + most_depth(arrangements_of(plan).letter[i]) * sizeof(Choosing)
    return size


cdef Advance prepare_arrangements_state(State* s) noexcept nogil:
    cdef size_t i, letters = s.plan.parameters.count
    cdef Choosing* lists = <Choosing*>(choosers(s) + letters)
    for i in range(letters):
        choosers(s)[i].lists = lists
        lists += most_depth(arrangements_of(s.plan).letter[i])
    return step_arrangements


cdef void seek_arrangements(State* s) noexcept nogil:
    """Set the directions from the rank in `s.count`, and the stacks from the word."""
    cdef const Letter* letter = arrangements_of(s.plan).letter
    cdef size_t i, n = s.plan.n, letters = s.plan.parameters.count
    cdef uint32_t odd = 0
    (<ArrangementsState*>s).scripted = 0
    for i in range(1, letters):
        choosers(s)[i].forward = odd == <uint32_t>s.backward
        odd = parity_with(s.plan, letter[i], s.count, odd)
    memcpy(s.target, s.word, n * sizeof(uint32_t))
    for i in range(letters - 1 if letters else 0, 0, -1):
        find_lists(&choosers(s)[i], letter[i], s.target, i)
        n = drop_letter(s.target, n, i)


cdef void find_lists(
    Chooser* chooser, Letter letter, const uint32_t* word, uint32_t digit
) noexcept nogil:
    """Set a letter's stack, from a word that has no later letter."""
    cdef Choosing c = Choosing(letter.earlier, letter.times, 0, chooser.forward)
    cdef size_t end, place
    chooser.depth = 0
    while has_moves(c):
        end = place = c.ones + c.zeros - 1
        if c.zeros == 1 and c.ones > 1:
            while word[place] != digit:
                place -= 1
            c.made = end - place
        else:
            while word[place] == digit:
                place -= 1
            if c.ones == 1:
                c.made = place
            elif place >= c.ones:
                c.made = 2 * (place - c.ones) + (1 if word[place - 1] == digit else 2)
        chooser.lists[chooser.depth], chooser.depth = c, chooser.depth + 1
        c = inner_choosing(c)


cdef inline void begin_list(State* s, Chooser* chooser, Choosing c, bint is_last) noexcept nogil:
    """Put a list on a stack, with any inner lists that come first. For the last letter, one that
    has a script is played instead."""
    cdef ArrangementsState* own = <ArrangementsState*>s
    cdef size_t moves
    while has_moves(c):
        moves = script_moves(c) if is_last else 0
        if moves:
            own.script, own.scripted = arrangements_of(s.plan).scripts[c.ones], moves
            own.next_move, own.direction = 0 if c.forward else moves - 1, 1 if c.forward else -1
            return
        c.made = 0 if c.forward else count_moves(c)
        chooser.lists[chooser.depth], chooser.depth = c, chooser.depth + 1
        c = inner_choosing(c)


cdef inline bint make_move(State* s, Exchange move, size_t offset) noexcept nogil:
    cdef size_t low = move.low + offset, high = move.high + offset
    return swap(s, low, high, s.word[low], s.word[high])


cdef bint step_arrangements(void* state) noexcept nogil:
    cdef State* s = <State*>state
    cdef ArrangementsState* own = <ArrangementsState*>s
    if s.steps_left == 0:
        return close_walk(s)
    s.steps_left -= 1
    if not own.scripted:
        return step_by_lists(s)
    cdef Py_ssize_t i = own.next_move
    own.next_move, own.scripted = i + own.direction, own.scripted - 1
    return make_move(s, own.script[i], 0)


cdef bint step_by_lists(State* s) noexcept nogil:
    cdef size_t last = s.plan.parameters.count - 1, i = last, offset = 0
    cdef Chooser* chooser
    cdef Choosing* c
    cdef Choosing whole
    cdef Letter letter
    cdef Exchange move
    while True:
        chooser = &choosers(s)[i]
        while chooser.depth:
            c = &chooser.lists[chooser.depth - 1]
            if c.made != (count_moves(c[0]) if c.forward else 0):
                move = exchange_of(c[0], c.made - 1 + c.forward)
                c.made += 1 if c.forward else -1
                begin_list(s, chooser, inner_choosing(c[0]), i == last)
                return make_move(s, move, offset)
            chooser.depth -= 1
        letter = arrangements_of(s.plan).letter[i]
        offset += letter.times if chooser.forward else 0
        chooser.forward = not chooser.forward
        whole = Choosing(letter.earlier, letter.times, 0, chooser.forward)
        begin_list(s, chooser, whole, i == last)
        i -= 1
