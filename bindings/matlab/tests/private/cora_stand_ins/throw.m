function throw(problem)
% throw - raises what the stand-in for CORAerror has made

error(problem.identifier, '%s', problem.message);
end
