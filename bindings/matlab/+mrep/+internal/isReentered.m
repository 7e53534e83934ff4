function res = isReentered()
% isReentered - whether our getMembers or validateOptions has been called by itself
%
% That happens if the handle to CORA's function follows the path, which MATLAB doesn't rule out.

stack = dbstack();
res = numel(stack) > 2 && strcmp(stack(2).name, stack(3).name) && strcmp(stack(2).file, stack(3).file);
end
