function [x, value, flag, output, lambda] = CORAlinprog(problem)
% CORAlinprog - replaces CORA's call of linprog by one of GLPK

n = numel(problem.f);
A = full([reshape(problem.Aineq, [], n); reshape(problem.Aeq, [], n); zeros(1, n)]);
b = [problem.bineq(:); problem.beq(:); 0];
kinds = [repmat('U', 1, numel(problem.bineq)), repmat('S', 1, numel(problem.beq) + 1)];
lower = [problem.lb(:); -Inf(n - numel(problem.lb), 1)];
upper = [problem.ub(:); Inf(n - numel(problem.ub), 1)];
solve = @(costs) glpk(costs, A, b, lower, upper, kinds, repmat('C', 1, n), 1, struct('msglev', 0));
[x, value, failure, extra] = solve(full(problem.f(:)));
[flag, output, lambda] = deal(1, [], []);
if failure ~= 0 || extra.status ~= 5
    % GLPK does not always tell an unbounded program from an infeasible one.
    [~, ~, failure, extra] = solve(zeros(n, 1));
    [x, value, flag] = deal([], [], -2 - (failure == 0 && extra.status == 5));
end
end
