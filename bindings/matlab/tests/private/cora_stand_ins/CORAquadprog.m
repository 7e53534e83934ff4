function [x, value, flag] = CORAquadprog(problem)
% CORAquadprog - replaces CORA's call of quadprog by one of Octave's qp

[x, value, info] = qp(zeros(numel(problem.f), 1), problem.H, problem.f, problem.Aeq, ...
    problem.beq, problem.lb, problem.ub, [], problem.Aineq, problem.bineq);
flag = 1 - 3 * (info.info ~= 0);
end
