function [least, places] = mink(x, count)
% mink - stands in for MATLAB's function, for a vector

[least, places] = sort(x);
[least, places] = deal(least(1:min(count, end)), places(1:min(count, end)));
end
